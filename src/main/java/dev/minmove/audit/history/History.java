package dev.minmove.audit.history;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a daemon was told and what it decided, read once from start to end. In a sound history a
 * fleet's entries come in the order of their offsets, and each is followed at once by its plans,
 * its notices and any checkpoint. A history passes on what it finds; judging it is left to the
 * audit.
 */
public interface History extends AutoCloseable {
  /** Returns the next item, or null at the end. */
  @Nullable Item next();

  default Coverage coverage() {
    return Coverage.WHOLE;
  }

  /** Roughly how much has been read, from 0 to 1; negative if the size is not known. */
  double progress();

  /** At the end: what had been sent, and had not reached the record. */
  default LeftOut leftOut() {
    return LeftOut.NOTHING;
  }

  /** At the end: how the history differs from what it says of itself. */
  default List<Difference> faults() {
    return List.of();
  }

  @Override
  void close();
}
