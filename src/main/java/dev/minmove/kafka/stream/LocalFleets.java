package dev.minmove.kafka.stream;

import dev.minmove.fleet.Fleet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fleets that this instance holds, from any thread that may block.
 *
 * <p>A reader sees a fleet between two journal entries, and the stream waits for it meanwhile: it
 * should copy what it needs and leave the fleet unchanged. Its result is returned only once the
 * state that it saw has been committed, so nothing aborted ever shows.
 */
public final class LocalFleets {
  /** Longer than the longest search, which a commit may have to wait for. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  /**
   * The value is null for a fleet that was removed, which must be committed too before it shows.
   */
  private record Seen<T>(@Nullable T value, CompletableFuture<Boolean> commit) {}

  private final Map<Integer, Map<String, HeldFleet>> partitions = new ConcurrentHashMap<>();
  private final AtomicLong waiting = new AtomicLong();

  /** Returns whether this instance decides for a journal partition, and has restored it. */
  public boolean holds(int partition) {
    return partitions.containsKey(partition);
  }

  /** Returns how many journal entries wait for their turn behind slow searches. */
  public long waitingEntries() {
    return waiting.get();
  }

  /**
   * Reads one fleet; empty if it is not here, or was removed.
   *
   * @throws FleetUnavailableException if the caller should try again shortly
   */
  public <T> Optional<T> read(String id, Function<Fleet, T> reader) {
    List<HeldFleet> found = new ArrayList<>();
    for (Map<String, HeldFleet> fleets : partitions.values()) {
      Optional.ofNullable(fleets.get(id)).ifPresent(found::add);
    }
    return readEach(found, reader).stream().findFirst();
  }

  /**
   * Reads every fleet here, one after the other, in order of id.
   *
   * @throws FleetUnavailableException if the caller should try again shortly
   */
  public <T> List<T> readAll(Function<Fleet, T> reader) {
    return readEach(
        partitions.values().stream()
            .flatMap(fleets -> fleets.values().stream())
            .sorted((one, other) -> one.id.compareTo(other.id))
            .toList(),
        reader);
  }

  void add(int partition, Map<String, HeldFleet> fleets) {
    partitions.put(partition, fleets);
  }

  /** Another thread may have taken the partition over already. */
  @SuppressWarnings("ReferenceEquality")
  void remove(int partition, Map<String, HeldFleet> fleets) {
    partitions.computeIfPresent(partition, (key, held) -> held == fleets ? null : held);
  }

  void countWaiting(long change) {
    waiting.addAndGet(change);
  }

  private static <T> List<T> readEach(List<HeldFleet> fleets, Function<Fleet, T> reader) {
    List<Seen<T>> seen = new ArrayList<>();
    for (HeldFleet held : fleets) {
      Optional.ofNullable(look(held, reader)).ifPresent(seen::add);
    }
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    seen.forEach(one -> awaitCommit(one.commit(), deadline));
    return seen.stream().flatMap(one -> Stream.ofNullable(one.value())).toList();
  }

  private static <T> @Nullable Seen<T> look(HeldFleet held, Function<Fleet, T> reader) {
    held.lock.lock();
    try {
      CompletableFuture<Boolean> commit = held.commit;
      return commit == null
          ? null
          : new Seen<>(held.fleet.isRemoved() ? null : reader.apply(held.fleet), commit);
    } finally {
      held.lock.unlock();
    }
  }

  private static void awaitCommit(CompletableFuture<Boolean> commit, long deadline) {
    try {
      if (!commit.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        throw new FleetUnavailableException("the fleet is being restored or moved; try again");
      }
    } catch (ExecutionException | TimeoutException e) {
      throw new FleetUnavailableException(
          "the fleet's state cannot be committed to Kafka just now");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FleetUnavailableException("the daemon is stopping");
    }
  }
}
