package dev.minmove.fleet.inventory;

/** What can be amiss with a job without breaking a server. Each is named in a notice. */
public enum JobWarning {
  NO_LOAD(1),
  UNKNOWN_SERVER(2),
  SILENT(4),
  NO_RESOURCE(8),
  RETURNED(16),
  UNKNOWN_GROUP(32);

  final int bit;

  JobWarning(int bit) {
    this.bit = bit;
  }
}
