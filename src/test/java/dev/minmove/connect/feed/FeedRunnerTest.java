package dev.minmove.connect.feed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.connect.PlatformException;
import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A feed's answers, through the runner and the wire, into a real fleet. */
class FeedRunnerTest implements Feed {
  private static final Server A = new Server("a", Resources.of("cpu", 100));
  private static final Server B = new Server("b", Resources.of("cpu", 100));
  private static final Job BLOG = new Job("blog", Resources.of("cpu", 1), "a");
  private static final Job SHOP = new Job("shop", Resources.of("cpu", 2), "b");

  private final Fleet fleet = new Fleet("hosting");
  private final List<Event> sent = new ArrayList<>();
  private final Redactor redactor = new Redactor();
  private final ConnectionHealth health =
      new ConnectionHealth("hosting", ConnectionStatus.Role.FEED, "test", "test", redactor);
  private Instant now = Instant.parse("2026-01-05T09:00:00Z");
  private long offset;
  private volatile Callable<Observation> answer;
  private FeedRunner runner = runner(false, Set.of(), Duration.ofMinutes(1));

  @AfterEach
  void stop() {
    runner.close();
  }

  @Test
  void sendsTheWholeFleetOnceAndThenOnlyWhatChanges() {
    show(BLOG, SHOP);
    assertThat(sent).map(Event::more).containsExactly(true, true, true, true, false);
    assertThat(sent).map(Event::time).containsOnly(now);
    assertThat(sent).map(Event::source).containsOnly("test");

    assertThat(show(BLOG, SHOP)).isEmpty();
    assertThat(show(BLOG.withLoad(Resources.of("cpu", 3)), SHOP))
        .containsExactly(loads("blog", Resources.of("cpu", 3)));
    assertThat(show(BLOG.withLoad(Resources.of("cpu", 3))))
        .containsExactly(new Change.JobRemoved("shop"));
  }

  @Test
  void leavesTheFleetAsThePlatformShowsIt() {
    Problem first =
        new Problem(
            List.of(A.withTaints(List.of("gpu")), B, new Server("c", Resources.of("cpu", 1))),
            List.of(BLOG.withPinned(true).withGroups(List.of("old")), SHOP),
            List.of(new Group("old").withMaxMoving(1)));
    Problem second =
        new Problem(
            List.of(A, B.withName("second")),
            List.of(BLOG.withServer("b").withGroups(List.of("new")), SHOP.withServer(null)),
            List.of(new Group("new").withTogether(true)));

    for (Problem problem : List.of(first, second, first)) {
      show(problem);
      assertThat(fleet.snapshot().servers()).hasSameElementsAs(problem.servers());
      assertThat(fleet.snapshot().jobs()).hasSameElementsAs(problem.jobs());
      assertThat(fleet.snapshot().groups()).hasSameElementsAs(problem.groups());
    }
  }

  @Test
  void takesAwayAResourceThatAServerNoLongerHas() {
    show(new Problem(List.of(A.withCapacity(A.capacity().and("gpu", 2))), List.of(BLOG)));
    show(new Problem(List.of(A), List.of(BLOG)));

    assertThat(fleet.snapshot().servers().get(0).capacity().thousandths("gpu")).isZero();
  }

  @Test
  void removesWhatWentWhileNoInstanceWasLooking() {
    show(BLOG, SHOP);
    runner.close();
    runner = runner(false, Set.of(), Duration.ofMinutes(1));
    show(BLOG);

    assertThat(fleet.snapshot().jobs()).containsExactly(BLOG);
  }

  @Test
  void believesNoListThatIsEmptyOrHasLostMostOfItsJobs() {
    show(sites(12));

    assertThat(show(new Problem(List.of(), List.of()))).isEmpty();
    assertThat(show(sites(0))).isEmpty();
    assertThat(show(sites(5))).isEmpty();
    assertThat(status().lastError()).contains("lost 7 of 12 jobs", "force: true");
    assertThat(show(sites(6))).hasSize(6);
    assertThat(status().state()).isEqualTo(ConnectionStatus.ConnectionState.OK);
  }

  @Test
  void believesItWhenForced() {
    show(sites(12));
    runner.close();
    runner = runner(true, Set.of(), Duration.ofMinutes(1));
    show(sites(1));

    assertThat(fleet.snapshot().jobs()).hasSize(1);
  }

  @Test
  void sendsNothingThatIsOlderThanWhatItHasSent() {
    show(BLOG, SHOP);
    now = now.minusSeconds(10);

    assertThat(show(BLOG)).isEmpty();
    assertThat(status().lastError()).contains("before what was last sent");
  }

  @Test
  void saysWhereAMovedJobIsThoughItNeverSawItLeave() {
    show(BLOG, SHOP);
    runner.noteMove("blog", now.plusMillis(1500));

    assertThat(show(BLOG, SHOP)).isEmpty();
    assertThat(show(BLOG, SHOP)).containsExactly(Change.JobSet.of(BLOG.withLoad(Resources.NONE)));
    assertThat(show(BLOG, SHOP)).isEmpty();
  }

  @Test
  void repeatsUnchangedLoadsNowAndThenButNoneThatAnotherFeedMeasures() {
    runner.close();
    runner = runner(false, Set.of("cpu"), Duration.ofMinutes(1));
    Job blog = BLOG.withLoad(BLOG.load().and("mem", 5));
    show(blog);
    now = now.plusSeconds(300);

    assertThat(show(blog)).containsExactly(loads("blog", Resources.of("mem", 5)));
  }

  @Test
  void backsOffWhileItFailsAndHidesSecrets() {
    redactor.hide("hunter2");
    answer =
        () -> {
          throw new PlatformException("bad token hunter2");
        };

    assertThat(Stream.generate(runner::askOnce).limit(6).map(Duration::toSeconds))
        .containsExactly(30L, 60L, 120L, 240L, 240L, 240L);
    assertThat(status().lastError()).isEqualTo("bad token [hidden]");
    assertThat(status().failures()).isEqualTo(6);
    show(BLOG);
    assertThat(runner.askOnce()).isEqualTo(every());
  }

  @Test
  void givesUpOnAFeedThatHangs() {
    runner.close();
    runner = runner(false, Set.of(), Duration.ofMillis(50));
    answer =
        () -> {
          Thread.sleep(Long.MAX_VALUE);
          return null;
        };
    runner.askOnce();

    assertThat(status().lastError()).isEqualTo("no answer within its timeout of 50ms");
  }

  @Override
  public Duration every() {
    return Duration.ofSeconds(30);
  }

  @Override
  public Observation observe() throws InterruptedException {
    try {
      return answer.call();
    } catch (InterruptedException | RuntimeException e) {
      throw e;
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }

  private FeedRunner runner(boolean force, Set<String> measured, Duration timeout) {
    return new FeedRunner(
        "hosting",
        new FeedSettings("test", "test", this, timeout, force),
        new InventoryChanges(force, measured, Duration.ofMinutes(5)),
        (events, records) -> sent.addAll(events),
        health);
  }

  private List<Change> show(Job... jobs) {
    return show(new Problem(List.of(A, B), List.of(jobs)));
  }

  /** Lets a second pass, and returns what is sent for this view. */
  private List<Change> show(Problem problem) {
    now = now.plusSeconds(1);
    answer = () -> new Observation.WholeFleet(problem, now, List.of());
    sent.clear();
    runner.askOnce();
    for (Event event : sent) {
      Event decoded = new EventCodec(null).decode(EventCodec.encode(event).get(0));
      fleet.apply(
          new JournalEntry(decoded, now, JournalEntry.Origin.PRODUCER, false),
          offset++,
          Backstops.NEVER);
    }
    return sent.stream().map(Event::change).toList();
  }

  private ConnectionStatus status() {
    return health.status(now);
  }

  private static Job[] sites(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Job("site" + i, BLOG.load(), "a"))
        .toArray(Job[]::new);
  }

  private static Change loads(String job, Resources load) {
    return new Change.LoadsChanged(List.of(new Change.LoadChanged(job, load)));
  }
}
