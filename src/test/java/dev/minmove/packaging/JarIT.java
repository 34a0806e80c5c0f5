package dev.minmove.packaging;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.minmove.kafka.broker.Ports;
import dev.minmove.testing.ChildProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs a copy of the shaded jar away from the checkout, where only what it holds can help it. */
class JarIT {
  private static final Path BUILT = Path.of("target/minmove.jar");

  @TempDir Path directory;
  private Path jar;

  @BeforeEach
  void copyTheJar() throws IOException {
    assumeTrue(Files.exists(BUILT), BUILT + " is not built; mvn verify builds it first");
    jar = Files.copy(BUILT, directory.resolve("a copy.jar"));
  }

  @Test
  void solvesASnapshot() throws IOException {
    Files.writeString(
        directory.resolve("fleet.yaml"),
        """
        servers: [{id: a, capacity: 3}, {id: b, capacity: 3}]
        jobs: [{id: x, load: 2, server: a}, {id: y, load: 2, server: a}]
        """);

    try (ChildProcess solve =
        ChildProcess.startJar(jar, directory, List.of("solve", "fleet.yaml"))) {
      assertThat(solve.awaitExit()).as(solve.output()).isZero();
      assertThat(solve.output()).contains("1 move in 1 wave, proved minimal");
    }
  }

  @Test
  void runsTheBrokerTheStreamAndTheWebServer() throws IOException {
    int port = Ports.free();
    List<String> arguments = List.of("demo", "--port", "" + port, "--kafka-port", "0");

    try (ChildProcess demo = ChildProcess.startJar(jar, directory, arguments)) {
      demo.awaitThat("the first plan", () -> demo.output().contains("plan hosting-1"));

      assertThat(get(port, "/")).contains("minmove");
      assertThat(get(port, "/api/v1/fleets")).contains("hosting");
      assertThat(get(port, "/prometheus")).contains("minmove_plans_total");
      assertThat(get(port, "/health/liveness")).contains("UP");
      assertThat(demo.terminate()).isZero();
      assertThat(demo.output()).doesNotContain("SLF4J", "\tat ");
    }
  }

  private static String get(int port, String path) throws IOException {
    URI address = URI.create("http://" + Ports.LOOPBACK + ":" + port + path);
    try (InputStream body = address.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }
}
