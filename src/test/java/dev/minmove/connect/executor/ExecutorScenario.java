package dev.minmove.connect.executor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.solver.Move;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Three jobs on three servers, and the words in which the executor's tests are told. */
abstract class ExecutorScenario {
  static final Move BLOG = new Move("blog", "a", "b", 1, null);
  static final Move SHOP = new Move("shop", "b", "c", 1, null);
  static final Move WIKI_LATER = new Move("wiki", "c", "a", 2, null);
  static final Move SHOP_STOPPED = new Move("shop", "b", "a", 2, 1);

  final GatedPlatform platform = new GatedPlatform();
  ExecutorRig rig = new ExecutorRig(platform);

  @BeforeEach
  void placeJobs() {
    platform.places.putAll(Map.of("blog", "a", "shop", "b", "wiki", "c"));
  }

  @AfterEach
  void close() {
    rig.close();
  }

  /** Checks that these are all the calls so far, and that no other follows. */
  void expectCalls(String... calls) {
    rig.runUntil(() -> platform.calls.size() >= calls.length);
    rig.settle();
    assertThat(platform.calls).containsExactlyInAnyOrder(calls);
  }

  static Change completed(String plan, String job) {
    return new Change.MoveCompleted(plan, job);
  }

  static Change failed(String plan, String job) {
    return new Change.MoveFailed(plan, job);
  }

  static Change runsOn(String job, String server) {
    return new Change.JobSet(job, server, null, null, null, null, null);
  }
}
