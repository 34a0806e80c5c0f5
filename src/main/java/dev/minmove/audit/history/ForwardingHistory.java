package dev.minmove.audit.history;

import java.util.List;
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
  public Coverage coverage() {
    return history.coverage();
  }

  @Override
  public double progress() {
    return history.progress();
  }

  @Override
  public LeftOut leftOut() {
    return history.leftOut();
  }

  @Override
  public List<Difference> faults() {
    return history.faults();
  }

  @Override
  public void close() {
    history.close();
  }
}
