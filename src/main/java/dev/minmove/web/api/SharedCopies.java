package dev.minmove.web.api;

import dev.minmove.fleet.Fleet;
import dev.minmove.web.cluster.DeploymentFleets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Lets readers share a copy of a fleet. The stream waits while one is taken, so each is reused for
 * ten times as long as that took, however many dashboards are open.
 */
final class SharedCopies<T> {
  private static final int REUSE_FACTOR = 10;
  private static final long MOST_REUSE_NANOS = Duration.ofSeconds(2).toNanos();

  private record Timed<T>(T copy, long nanos) {}

  private final DeploymentFleets fleets;
  private final Function<Fleet, T> copier;
  private final Map<String, CompletableFuture<T>> copies = new ConcurrentHashMap<>();

  SharedCopies(DeploymentFleets fleets, Function<Fleet, T> copier) {
    this.fleets = fleets;
    this.copier = copier;
  }

  T of(String fleet) {
    CompletableFuture<T> mine = new CompletableFuture<>();
    CompletableFuture<T> shared = copies.putIfAbsent(fleet, mine);
    if (shared == null) {
      take(fleet, mine);
    }
    try {
      return (shared == null ? mine : shared).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  private void take(String fleet, CompletableFuture<T> result) {
    try {
      Timed<T> timed = fleets.read(fleet, this::timedCopy);
      long reuse = Math.min(REUSE_FACTOR * timed.nanos, MOST_REUSE_NANOS);
      CompletableFuture.delayedExecutor(reuse, TimeUnit.NANOSECONDS, Runnable::run)
          .execute(() -> copies.remove(fleet));
      result.complete(timed.copy);
    } catch (RuntimeException | Error e) {
      copies.remove(fleet);
      result.completeExceptionally(e);
    }
  }

  private Timed<T> timedCopy(Fleet fleet) {
    long start = System.nanoTime();
    T copy = copier.apply(fleet);
    return new Timed<>(copy, System.nanoTime() - start);
  }
}
