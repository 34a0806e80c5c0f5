package dev.minmove.kafka.daemon;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.UUID;
import org.apache.kafka.common.Uuid;

/** The directory of one daemon, locked while it is open. */
final class DataDirectory implements AutoCloseable {
  private static final String FORMAT = "1";
  private static final String DESCRIPTION = "minmove.properties";

  private final Path path;
  private final FileChannel lock;
  private final String instanceId;

  private DataDirectory(Path path, FileChannel lock, String instanceId) {
    this.path = path;
    this.lock = lock;
    this.instanceId = instanceId;
  }

  /** Opens the directory, and creates it if need be. */
  static DataDirectory open(Path path) {
    try {
      Files.createDirectories(path);
      FileChannel lock = FileChannel.open(path.resolve("lock"), CREATE, WRITE);
      try {
        if (!tryLock(lock)) {
          throw new InputException(
              path + " is in use by another minmove; stop that one, or choose another --data-dir");
        }
        return new DataDirectory(path, lock, readInstanceId(path.resolve(DESCRIPTION)));
      } catch (IOException | RuntimeException e) {
        lock.close();
        throw e;
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException(
          "cannot keep data in %s (%s: %s); choose another --data-dir"
              .formatted(path, e.getClass().getSimpleName(), e.getMessage()),
          e);
    }
  }

  /** Stays the same across restarts, so that the group takes this instance back at once. */
  String instanceId() {
    return instanceId;
  }

  Path broker() {
    return path.resolve("broker");
  }

  /** Named for the journal's topic id, so that another cluster never meets these stores. */
  Path stores(Uuid journalId) {
    return path.resolve("state").resolve(journalId.toString());
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  private static String readInstanceId(Path file) throws IOException {
    if (!Files.exists(file)) {
      Path draft = file.resolveSibling(DESCRIPTION + ".new");
      Files.writeString(draft, "format=" + FORMAT + "\ninstance.id=" + UUID.randomUUID() + "\n");
      Files.move(draft, file, ATOMIC_MOVE);
    }
    Properties description = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      description.load(in);
    }
    String format = description.getProperty("format");
    String instanceId = description.getProperty("instance.id");
    if (format != null && !format.equals(FORMAT)) {
      throw new InputException(
          "%s says format %s, and this minmove reads format %s; run a newer one, or choose another --data-dir"
              .formatted(file, format, FORMAT));
    } else if (format == null || instanceId == null) {
      throw new InputException(file + " is damaged; delete it, and minmove writes it anew");
    }
    return instanceId;
  }
}
