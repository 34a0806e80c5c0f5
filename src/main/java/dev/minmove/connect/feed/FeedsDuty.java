package dev.minmove.connect.feed;

import static java.util.stream.Collectors.toSet;

import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.link.Duty;
import dev.minmove.connect.link.FleetRecords;
import dev.minmove.connect.link.JournalNews;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.kafka.client.KafkaSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;

/** Sends a fleet's policy, and then runs its feeds side by side. */
public record FeedsDuty(
    KafkaSettings kafka,
    String fleet,
    PolicyPatch policy,
    List<FeedSettings> feeds,
    Redactor redactor)
    implements Duty {
  private static final Duration POLL = Duration.ofMillis(250);
  private static final Duration LONGEST_REFRESH = Duration.ofMinutes(5);

  @Override
  public void perform(DutyTerm term) {
    List<ConnectionHealth> healths =
        feeds.stream()
            .map(
                feed ->
                    new ConnectionHealth(
                        fleet, ConnectionStatus.Role.FEED, feed.type(), feed.name(), redactor))
            .toList();
    try (FleetRecords journal = FleetRecords.journal(kafka, fleet)) {
      while (!term.isOver()) {
        describeFleet(term, journal, healths);
      }
    }
    healths.forEach(ConnectionHealth::stopped);
    report(term, healths);
  }

  /** Runs until the turn is over, or the fleet is removed and has to be described anew. */
  private void describeFleet(DutyTerm term, FleetRecords journal, List<ConnectionHealth> healths) {
    if (!policy.equals(PolicyPatch.NONE)) {
      term.write(
          List.of(new Event(fleet, null, null, false, new Change.PolicySet(policy))), List.of());
    }
    List<FeedRunner> runners = new ArrayList<>();
    for (int i = 0; i < feeds.size(); i++) {
      runners.add(
          new FeedRunner(fleet, feeds.get(i), inventory(feeds.get(i)), term, healths.get(i)));
    }
    List<FutureTask<Boolean>> running = runners.stream().map(one -> start(one, runners)).toList();
    AtomicBoolean removed = new AtomicBoolean();
    JournalNews news =
        new JournalNews(
            (entry, offset) -> {
              if (entry.event().change() instanceof Change.MoveCompleted report) {
                runners.forEach(runner -> runner.noteMove(report.job(), entry.arrival()));
              } else if (entry.event().change() instanceof Change.FleetRemoved) {
                removed.set(true);
              }
            });
    try {
      while (!term.isOver() && !removed.get() && running.stream().noneMatch(FutureTask::isDone)) {
        journal.poll(POLL, news);
        report(term, healths);
      }
    } finally {
      runners.forEach(FeedRunner::close);
    }
    running.forEach(FeedsDuty::await);
  }

  private InventoryChanges inventory(FeedSettings feed) {
    Set<String> measured =
        feeds.stream().flatMap(other -> other.feed().measures().stream()).collect(toSet());
    Duration refresh = Policy.DEFAULT.with(policy).silentAfter().dividedBy(3);
    return new InventoryChanges(
        feed.force(),
        measured,
        refresh.isZero() || refresh.compareTo(LONGEST_REFRESH) > 0 ? LONGEST_REFRESH : refresh);
  }

  private static FutureTask<Boolean> start(FeedRunner runner, List<FeedRunner> all) {
    FutureTask<Boolean> task =
        new FutureTask<>(
            () -> {
              runner.run(
                  runner.listsJobs()
                      ? List.of()
                      : all.stream().filter(FeedRunner::listsJobs).toList());
              return true;
            });
    Thread thread = new Thread(task, "connect-feed");
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private static void await(FutureTask<Boolean> runner) {
    try {
      runner.get();
    } catch (ExecutionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw cause instanceof RuntimeException known ? known : new IllegalStateException(cause);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static void report(DutyTerm term, List<ConnectionHealth> healths) {
    Instant now = Instant.now();
    term.write(List.of(), healths.stream().flatMap(one -> one.dueRecords(now).stream()).toList());
  }
}
