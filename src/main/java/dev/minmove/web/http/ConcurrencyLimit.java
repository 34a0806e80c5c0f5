package dev.minmove.web.http;

import dev.minmove.web.http.ApiException.Code;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Limits how many requests do one kind of costly work at once. The others wait, then get a 429. */
public final class ConcurrencyLimit {
  private final Semaphore places;
  private final Duration patience;
  private final String refusal;

  public ConcurrencyLimit(int places, Duration patience, String work) {
    this.places = new Semaphore(places, true);
    this.patience = patience;
    this.refusal = "too many %s at once: this instance takes %d; try again".formatted(work, places);
  }

  public <T> T pass(Supplier<T> work) {
    try {
      if (!places.tryAcquire(patience.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new ApiException(Code.BUSY, refusal);
      }
    } catch (InterruptedException e) {
      throw ApiException.interrupted();
    }
    try {
      return work.get();
    } finally {
      places.release();
    }
  }
}
