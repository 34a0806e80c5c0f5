package dev.minmove.connect.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.minmove.connect.ConnectionFolder;
import dev.minmove.connect.executor.ExecutorRig;
import dev.minmove.fleet.event.Change;
import dev.minmove.solver.Move;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real scripts under the real executor. */
class CommandPlatformTest {
  private static final Move BLOG = new Move("blog", "a", "b", 1, null);
  private static final String AWAIT_GATE =
      "echo begun >>log; while [ -e log ] && [ ! -e gate ]; do sleep 0.05; done; echo on; ";

  private ConnectionFolder folder;
  private ExecutorRig rig;

  @BeforeEach
  void makeFolder(@TempDir Path directory) {
    folder = new ConnectionFolder(directory);
  }

  @AfterEach
  void stop() {
    rig.close();
  }

  @Test
  void passesNamesAndArgumentsAsText() throws Exception {
    String job = "-n bücher 東京 '\"; $(touch made) `touch made` *\\\n";
    start(
        "printf '%s|' \"$1\" \"$MINMOVE_FLEET\" \"$MINMOVE_PLAN\" \"$MINMOVE_JOB\""
            + " \"$MINMOVE_FROM\" \"$MINMOVE_TO\" \"$KEPT\" \"$MINMOVE_WRITE_TOKEN\" >seen",
        "");
    rig.plan(new Move(job, null, "b c", 1, null));

    assertThat(rig.awaitReports(1)).containsExactly(new Change.MoveCompleted("p1", job));
    assertThat(Files.readString(folder.directory().resolve("seen")))
        .isEqualTo("$HOME *|hosting|p1|" + job + "||b c|yes||");
    assertThat(folder.directory().resolve("made")).doesNotExist();
  }

  @Test
  void reportsAFailureWithItsLastWords() {
    start("echo copying; echo 'no space left' >&2; exit 3", "");
    rig.plan(BLOG);

    assertThat(rig.awaitReports(1)).containsExactly(new Change.MoveFailed("p1", "blog"));
    assertThat(rig.status().lastError()).endsWith("move ended with status 3: no space left");
  }

  @Test
  void endsAMoveAndAllThatItStartedAtItsTimeout() {
    start("sleep 600 & echo $! >log; wait", ", timeout: 1s");
    rig.plan(BLOG);

    assertThat(rig.awaitReports(1)).containsExactly(new Change.MoveFailed("p1", "blog"));
    assertThat(rig.status().lastError()).contains("move was ended at its timeout");
    long child = Long.parseLong(folder.lines("log").get(0));
    await().until(() -> ProcessHandle.of(child).flatMap(p -> p.info().command()).isEmpty());
  }

  @Test
  void locatesStopsAndStartsAJob() {
    folder.write("place", "a\n");
    folder.script("stop", ": >place; echo stop >>log");
    start(
        "echo $MINMOVE_TO >place; echo move $MINMOVE_LIVE >>log",
        ", stop: [./stop], locate: [cat, place]");
    rig.plan(new Move("blog", "a", "b", 1, 1));
    rig.awaitReports(1);
    rig.settle();
    rig.plan(BLOG);
    rig.awaitReports(2);
    rig.settle();
    rig.plan(new Move("blog", "c", "a", 1, null));

    assertThat(rig.awaitReports(3))
        .containsExactly(
            new Change.MoveCompleted("p1", "blog"),
            new Change.MoveCompleted("p2", "blog"),
            new Change.MoveFailed("p3", "blog"));
    assertThat(folder.lines("log")).containsExactly("stop", "move false");
  }

  @Test
  void movesNothingIfItCannotLook() {
    start("echo move >>log", ", locate: [sh, -c, 'exit 255']");
    rig.plan(BLOG);

    assertThat(rig.awaitReports(1)).containsExactly(new Change.MoveFailed("p1", "blog"));
    assertThat(folder.lines("log")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void learnsHowAMoveEndedThatAnEarlierExecutorBegan(int status) {
    start(AWAIT_GATE + "exit " + status, "");
    rig.plan(BLOG);
    rig.runUntil(() -> !folder.lines("log").isEmpty());
    rig.crash();
    rig.settle();
    assertThat(rig.reports()).isEmpty();

    folder.write("gate", "");
    rig.runUntil(
        () -> {
          rig.skip(Duration.ofMillis(100));
          return !rig.reports().isEmpty();
        });

    assertThat(rig.reports())
        .containsExactly(
            status == 0
                ? new Change.MoveCompleted("p1", "blog")
                : new Change.MoveFailed("p1", "blog"));
    assertThat(folder.lines("log")).hasSize(1);
  }

  private void start(String script, String more) {
    folder.script("move", script);
    String yaml =
        "fleet: x\nexecutor: {type: command, stateDir: state, move: [./move, '$HOME *']%s}";
    Map<String, String> environment =
        Map.of("PATH", System.getenv("PATH"), "KEPT", "yes", "MINMOVE_WRITE_TOKEN", "hunter2");
    rig =
        new ExecutorRig(
            folder.connect(yaml.formatted(more), environment).fleets().get(0).executor());
  }
}
