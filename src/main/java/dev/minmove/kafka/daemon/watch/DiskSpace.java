package dev.minmove.kafka.daemon.watch;

import java.io.File;
import java.nio.file.Path;

/** The room that is left for a data directory. */
public record DiskSpace(Path directory) {
  /** Less than one record of the greatest size needs. */
  private static final long FULL_BYTES = 1 << 20;

  /** A file system that does not tell its size is not taken for full. */
  public boolean isFull() {
    File file = directory.toFile();
    return file.getTotalSpace() > 0 && file.getUsableSpace() < FULL_BYTES;
  }

  /**
   * A store that fails is wiped, so the disk may have room again by the time that this is asked.
   */
  public boolean explains(Throwable failure) {
    return String.valueOf(failure.getMessage()).contains("No space left on device");
  }

  public String complaint() {
    return "the disk of %s is full; make room on it. Nothing that was committed is lost"
        .formatted(directory);
  }
}
