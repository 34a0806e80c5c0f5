package dev.minmove.connect.command;

import dev.minmove.format.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The folder in which each run of a command leaves its output and its exit status. */
final class RunDirectories {
  private static final Logger LOG = LoggerFactory.getLogger(RunDirectories.class);
  private static final Duration KEPT_FOR = Duration.ofDays(7);
  private static final Duration CLEAN_EVERY = Duration.ofHours(1);
  private static final Pattern RUN = Pattern.compile("minmove-[0-9a-f-]{36}");

  private final Path root;
  private final boolean shared;
  private final UserPrincipal user;
  private Instant nextCleaning = Instant.MIN;

  /** Uses the given folder, or else one of this user's among the temporary files. */
  RunDirectories(@Nullable Path given) {
    Path parent = given != null ? given : Path.of(System.getProperty("java.io.tmpdir"));
    try {
      Path probe = Files.createTempFile(Files.createDirectories(parent), "minmove", null);
      user = Files.getOwner(probe);
      Files.delete(probe);
      shared = given == null;
      root = (shared ? parent.resolve("minmove-moves-" + user.getName()) : parent).toAbsolutePath();
      prepare();
    } catch (IOException e) {
      throw new InputException(
          "cannot keep the state of moves in %s (%s); set stateDir".formatted(parent, e), e);
    }
  }

  /** Returns the run of one attempt, which may have been started by an earlier process. */
  synchronized CommandRun of(String attempt) {
    try {
      prepare();
      if (Instant.now().isAfter(nextCleaning)) {
        nextCleaning = Instant.now().plus(CLEAN_EVERY);
        deleteOld();
      }
    } catch (IOException e) {
      throw CommandRun.unwritable(root, e);
    }
    return new CommandRun(root.resolve(attempt));
  }

  /** Returns a run that nobody will ask about later. */
  CommandRun scratch() {
    return of("minmove-" + UUID.randomUUID());
  }

  /** Done before each use, as systems clear out their temporary files. */
  private void prepare() throws IOException {
    Files.createDirectories(
        root, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    // Whoever owned it could make a move pass for done.
    if (shared && !Files.getOwner(root, LinkOption.NOFOLLOW_LINKS).equals(user)) {
      throw new IOException(root + " belongs to another user");
    }
  }

  private void deleteOld() throws IOException {
    Instant limit = Instant.now().minus(KEPT_FOR);
    try (Stream<Path> entries = Files.list(root)) {
      for (Path entry : entries.filter(e -> RUN.matcher("" + e.getFileName()).matches()).toList()) {
        try {
          CommandRun run = new CommandRun(entry);
          if (Files.getLastModifiedTime(entry).toInstant().isBefore(limit) && !run.isRunning()) {
            run.delete();
          }
        } catch (IOException e) {
          LOG.debug("Another process has deleted {}", entry);
        }
      }
    }
  }
}
