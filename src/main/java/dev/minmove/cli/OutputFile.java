package dev.minmove.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.minmove.format.InputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.jspecify.annotations.Nullable;

/**
 * A file that a command writes. It is opened early, so that a bad path fails before a long run, and
 * takes the place of an older file only once it is whole.
 */
final class OutputFile implements AutoCloseable {
  private final Path target;
  private final Path draft;
  private final OutputStream stream;

  private OutputFile(Path target, @Nullable Path... others) {
    this.target = target;
    // A device, a pipe or a link is written through, not replaced.
    boolean replace =
        Files.isRegularFile(target, NOFOLLOW_LINKS) || !Files.exists(target, NOFOLLOW_LINKS);
    this.draft = replace ? Path.of(target + "." + ProcessHandle.current().pid() + ".part") : target;
    try {
      for (Path other : others) {
        if (other != null && isSame(target, other)) {
          throw new InputException("this command uses that file already; name another")
              .at(target.toString(), 0, null);
        }
      }
      this.stream = new BufferedOutputStream(Files.newOutputStream(draft));
    } catch (IOException e) {
      throw failure(e);
    }
    if (replace) {
      draft.toFile().deleteOnExit();
    }
  }

  /** Opens a file, which must be none of the command's other files. */
  static OutputFile open(Path target, @Nullable Path... others) {
    return new OutputFile(target, others);
  }

  /** Like {@link #open}, for a flag that may be absent. */
  static @Nullable OutputFile openIfNamed(@Nullable Path target, @Nullable Path... others) {
    return target == null ? null : open(target, others);
  }

  OutputStream stream() {
    return stream;
  }

  void print(String text) {
    try {
      stream.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Puts the file in its place. */
  void commit() {
    try {
      stream.close();
      if (!draft.equals(target)) {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Discards what was not committed. */
  @Override
  public void close() {
    try (stream) {
      if (!draft.equals(target)) {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  InputException failure(IOException cause) {
    String reason =
        cause instanceof NoSuchFileException
            ? "its folder does not exist"
            : cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new InputException("cannot be written: " + reason, cause).at(target.toString(), 0, null);
  }

  private static boolean isSame(Path one, Path other) throws IOException {
    return (Files.exists(one) && Files.exists(other))
        ? (Files.isRegularFile(one) && Files.isSameFile(one, other))
        : one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
  }
}
