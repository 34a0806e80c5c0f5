package dev.minmove.fleet.event;

/** How a job may move, as input spells it. Only a word for "either way" can undo the other two. */
public enum MigrationSetting {
  LIVE,
  RESTART,
  ANY
}
