package dev.minmove.demo;

import dev.minmove.fleet.event.Change;
import java.util.List;

/** Where the parts of the simulation send their events and tell their story. */
interface SimulationOutput {
  /** Sends changes as one batch, so that the daemon plans only after the last. */
  void send(List<? extends Change> changes);

  default void send(Change change) {
    send(List.of(change));
  }

  /** Announces a scene. */
  void headline(String text);

  /** Tells what happens in it. */
  void remark(String text);
}
