package dev.minmove.kafka.daemon;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides whether the local stores can be trusted. They cannot after a crash, which may have come
 * while one was half created or half deleted. Nor can they once they outlive the changelogs'
 * tombstones: a store that has missed a removal would keep the job for ever, and plan with it.
 *
 * <p>One empty file exists only while the stores are closed in good order. Its time says when they
 * last followed their changelogs.
 */
final class StoreAge {
  private static final Logger LOG = LoggerFactory.getLogger(StoreAge.class);
  private static final String STAMP = "closed";

  /** The rest of a tombstone's life is for a standby's lag, a restore, and clocks that differ. */
  private static final int SHARE_OF_TOMBSTONE_LIFE = 4;

  /** Less than this is a busy machine, not an absence. */
  private static final Duration SHORTEST_LAPSE = Duration.ofMinutes(1);

  private final Path stores;
  private final Duration limit;
  private final InstantSource clock;
  private Instant inTouch;
  private boolean lapsed;
  private long lapses;

  StoreAge(Path stores, Duration tombstoneLife, InstantSource clock) {
    this.stores = stores;
    this.limit = tombstoneLife.dividedBy(SHARE_OF_TOMBSTONE_LIFE);
    this.clock = clock;
    this.inTouch = clock.instant();
  }

  /** Deletes the stores unless they can be trusted. Call it before the stream starts. */
  synchronized void discardIfUnfit() {
    try {
      Path stamp = stores.resolve(STAMP);
      if (!Files.exists(stamp)) {
        discardTasks("may not have been closed in good order");
        return;
      }
      Instant stamped = Files.getLastModifiedTime(stamp).toInstant();
      Files.delete(stamp);
      if (Duration.between(stamped, inTouch).abs().compareTo(limit) <= 0) {
        inTouch = stamped;
      } else {
        discardTasks("is too old to be trusted");
      }
    } catch (IOException e) {
      throw new InputException(
          "cannot delete the old stores in %s (%s); delete them yourself".formatted(stores, e), e);
    }
  }

  /** Notes that the stream is running, and Kafka answers. */
  synchronized void noteInTouch() {
    long unused = lapses();
    lapsed = false;
    inTouch = clock.instant();
  }

  /** Notes that the stream has closed the stores in good order. */
  synchronized void noteClosed() {
    try {
      Path draft = Files.write(stores.resolve(STAMP + ".new"), new byte[0]);
      Files.setLastModifiedTime(draft, FileTime.from(inTouch));
      Files.move(draft, stores.resolve(STAMP), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // Without it, the next start only reads the stores anew.
      LOG.debug("Cannot stamp the stores", e);
    }
  }

  /** Counts the times that this process has been frozen or cut off for longer than the limit. */
  synchronized long lapses() {
    Duration gap = Duration.between(inTouch, clock.instant());
    if (!lapsed && gap.compareTo(limit) > 0 && gap.compareTo(SHORTEST_LAPSE) > 0) {
      lapsed = true;
      lapses++;
    }
    return lapses;
  }

  /** The process's id stays, so that this start aborts what the last one left open. */
  private void discardTasks(String reason) throws IOException {
    if (!Files.isDirectory(stores)) {
      return;
    }
    List<Path> tasks;
    try (Stream<Path> all = Files.walk(stores, 2)) {
      tasks =
          all.filter(
                  path ->
                      path.getFileName().toString().matches("\\d+_\\d+") && Files.isDirectory(path))
              .filter(path -> stores.relativize(path).getNameCount() == 2)
              .toList();
    }
    for (Path task : tasks) {
      Utils.delete(task.toFile());
    }
    if (!tasks.isEmpty()) {
      LOG.info("Local state {}; reading it anew from Kafka", reason);
    }
  }
}
