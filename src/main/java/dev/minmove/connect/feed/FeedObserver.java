package dev.minmove.connect.feed;

import dev.minmove.connect.PlatformException;
import dev.minmove.format.InputException;
import dev.minmove.format.value.Durations;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Asks a feed on a thread of its own, so that one which hangs costs only its timeout. */
public final class FeedObserver implements AutoCloseable {
  private final FeedSettings settings;
  private final ExecutorService thread;
  private @Nullable Future<Observation> running;

  public FeedObserver(FeedSettings settings) {
    this.settings = settings;
    thread =
        Executors.newSingleThreadExecutor(
            work -> {
              Thread observer = new Thread(work, "connect-observer");
              observer.setDaemon(true);
              return observer;
            });
  }

  /**
   * Returns what the feed shows.
   *
   * @throws PlatformException whatever went wrong, also if this observer is closed meanwhile
   */
  public Observation observe() {
    Future<Observation> answer = ask();
    try {
      return answer.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      boolean worded = cause instanceof PlatformException || cause instanceof InputException;
      throw new PlatformException(
          worded ? String.valueOf(cause.getMessage()) : cause.toString(), cause);
    } catch (TimeoutException e) {
      throw new PlatformException(
          "no answer within its timeout of " + Durations.format(settings.timeout()), e);
    } catch (InterruptedException | CancellationException e) {
      throw new PlatformException("it was stopped", e);
    } finally {
      answer.cancel(true);
    }
  }

  @Override
  public synchronized void close() {
    if (running != null) {
      running.cancel(true);
    }
    if (!thread.isShutdown()) {
      thread.execute(
          () -> {
            synchronized (settings) {
              settings.feed().close();
            }
          });
      thread.shutdown();
    }
  }

  private synchronized Future<Observation> ask() {
    try {
      running =
          thread.submit(
              () -> {
                // The observer of an earlier turn may still be using the feed.
                synchronized (settings) {
                  return settings.feed().observe();
                }
              });
      return running;
    } catch (RejectedExecutionException e) {
      throw new PlatformException("it was stopped", e);
    }
  }
}
