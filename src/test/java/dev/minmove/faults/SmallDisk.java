package dev.minmove.faults;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.minmove.testing.ChildProcess;
import dev.minmove.testing.Daemons;
import dev.minmove.testing.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * A real file system that a test can fill: a tmpfs in a private mount namespace, which needs no
 * privilege on Linux. Only processes that are started through {@link #entry} see it.
 */
final class SmallDisk implements AutoCloseable {
  private final ChildProcess keeper;
  private final Path ballast;

  /** Skips the test where the system does not allow it. */
  SmallDisk(Path mountPoint) throws IOException {
    Programs.require("nsenter");
    Files.createDirectories(mountPoint);
    String script = "mount -t tmpfs -o size=256m tmpfs \"$0\" && echo mounted && exec cat";
    keeper =
        Programs.serve(
            "unshare",
            mountPoint.getParent(),
            List.of("--map-root-user", "--mount", "sh", "-c", script, mountPoint.toString()));
    Daemons.until(() -> !keeper.isAlive() || keeper.output().contains("mounted"));
    assumeTrue(keeper.isAlive(), () -> "cannot mount a small disk: " + keeper.output());
    ballast = Path.of("/proc/" + keeper.pid() + "/root" + mountPoint.resolve("ballast"));
  }

  /** The words to put before a command. */
  List<String> entry() {
    return List.of(
        "nsenter", "--target=" + keeper.pid(), "--user", "--mount", "--preserve-credentials");
  }

  void fill() throws IOException {
    try (OutputStream out =
        Files.newOutputStream(ballast, StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      assertThatThrownBy(
              () -> {
                for (int block = 0; block < 4_096; block++) {
                  out.write(new byte[1 << 16]);
                }
              })
          .hasMessageContaining("No space left");
    }
  }

  void free() throws IOException {
    Files.delete(ballast);
  }

  @Override
  public void close() {
    keeper.close();
  }
}
