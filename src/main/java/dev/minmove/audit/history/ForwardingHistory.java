package dev.minmove.audit.history;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Passes another history on, for a subclass to watch or sift. */
public abstract class ForwardingHistory implements History {
  private final History history;

  protected ForwardingHistory(History history) {
    this.history = history;
  }

  @Override
  public @Nullable Item next() {
    return history.next();
  }

  @Override
  public List<Position> deletedBefore() {
    return history.deletedBefore();
  }

  @Override
  public double progress() {
    return history.progress();
  }

  @Override
  public long undecided() {
    return history.undecided();
  }

  @Override
  public Optional<String> miscount() {
    return history.miscount();
  }

  @Override
  public void close() {
    history.close();
  }
}
