package dev.minmove.connect.executor;

import dev.minmove.connect.health.ConnectionHealth;
import dev.minmove.connect.health.ConnectionStatus;
import dev.minmove.connect.link.ConnectionRecord;
import dev.minmove.connect.link.Duty;
import dev.minmove.connect.link.FleetRecords;
import dev.minmove.connect.link.JournalNews;
import dev.minmove.connect.settings.Redactor;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.wire.OutputDecoder;
import dev.minmove.kafka.client.KafkaSettings;
import dev.minmove.kafka.client.TopicReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Runs a fleet's {@link PlanExecutor} on its topics and the wall clock. */
public record ExecutorDuty(
    KafkaSettings kafka,
    @Nullable SchemaRegistry registry,
    String fleet,
    ExecutorSettings settings,
    Redactor redactor)
    implements Duty {
  private static final Duration POLL = Duration.ofMillis(20);
  private static final Duration IDLE_POLL = Duration.ofMillis(250);
  private static final Duration ADVANCE_EVERY = Duration.ofMillis(200);

  /** A plan's first part is written at most this long before its last. */
  private static final Duration LONGEST_WRITE = Duration.ofMinutes(1);

  private record IssuedPlan(Plan plan, Instant issuedAt) {}

  @Override
  public void perform(DutyTerm term) {
    ConnectionHealth health =
        new ConnectionHealth(
            fleet, ConnectionStatus.Role.EXECUTOR, settings.type(), settings.type(), redactor);
    ExecutorService threads = Executors.newCachedThreadPool(ExecutorDuty::newThread);
    try (FleetRecords plans = FleetRecords.plans(kafka, fleet);
        FleetRecords journal = FleetRecords.journal(kafka, fleet)) {
      new Session(term, threads, health, plans, journal).run();
      health.stopped();
    } catch (InputException e) {
      health.failed(Instant.now(), String.valueOf(e.getMessage()));
      throw e;
    } finally {
      // What has begun runs on, and the next executor sees it to its end.
      threads.shutdownNow();
      writeLastStatus(term, health);
    }
  }

  private static void writeLastStatus(DutyTerm term, ConnectionHealth health) {
    try {
      term.write(List.of(), health.dueRecords(Instant.now()));
    } catch (InputException shutOut) {
      // The status is the next holder's to write, or counts as stopped once it is a minute old.
    }
  }

  private static Thread newThread(Runnable call) {
    Thread thread = new Thread(call, "connect-move");
    thread.setDaemon(true);
    return thread;
  }

  /** One turn's reading of the topics. */
  private final class Session {
    private final DutyTerm term;
    private final ConnectionHealth health;
    private final FleetRecords plans;
    private final FleetRecords journal;
    private final ExecutorMemory memory = new ExecutorMemory(fleet);
    private final OutputDecoder decoder = new OutputDecoder(registry);
    private final List<IssuedPlan> arrived = new ArrayList<>();
    private final PlanExecutor executor;
    private final JournalNews news;
    private long newestOffset = -1;
    private boolean listening;

    Session(
        DutyTerm term,
        ExecutorService threads,
        ConnectionHealth health,
        FleetRecords plans,
        FleetRecords journal) {
      this.term = term;
      this.health = health;
      this.plans = plans;
      this.journal = journal;
      executor = new PlanExecutor(settings, memory, threads, term, health);
      news = new JournalNews((entry, offset) -> executor.hear(entry, offset, Instant.now()));
    }

    void run() {
      recall();
      health.succeeded(Instant.now());
      while (!term.isOver()) {
        catchUp();
        executor.advance(Instant.now());
        awaitNews();
      }
    }

    /** Reads the last executor's memory, and the plans from the one that it followed. */
    private void recall() {
      try (TopicReader reader = TopicReader.openSettled(kafka, kafka.topics().connections())) {
        for (var record = reader.next(); record != null; record = reader.next()) {
          ConnectionRecord.of(record).ifPresent(memory::restore);
        }
      }
      ExecutorMemory.FollowedPlan followed = memory.followed();
      plans.rewindTo(followed == null ? Instant.EPOCH : followed.issuedAt().minus(LONGEST_WRITE));
      plans.catchUp(
          record -> {
            take(record);
            if (arrived.size() > 1 && !isFollowed(arrived.get(0))) {
              arrived.remove(0);
            }
          });
      if (arrived.isEmpty() || !isFollowed(arrived.get(0))) {
        // The topics may have been made anew, and then the remembered offsets mean nothing.
        memory.attempts().stream().filter(attempt -> !attempt.isOpen()).forEach(memory::forget);
      }
    }

    private boolean isFollowed(IssuedPlan issued) {
      ExecutorMemory.FollowedPlan followed = memory.followed();
      return followed != null
          && followed.id().equals(issued.plan().id())
          && followed.issuedAt().equals(issued.issuedAt());
    }

    private void take(ConsumerRecord<byte[], byte[]> record) {
      Plan plan = decoder.plan(record.value()).orElse(null);
      // Where partitions were added, an older plan may be read after a newer one.
      if (plan != null && plan.journalOffset() >= newestOffset) {
        newestOffset = plan.journalOffset();
        arrived.add(new IssuedPlan(plan, Instant.ofEpochMilli(record.timestamp())));
      }
    }

    private void catchUp() {
      do {
        List<IssuedPlan> fresh = List.copyOf(arrived);
        arrived.clear();
        if (listening && !fresh.isEmpty()) {
          journal.catchUp(news);
        }
        fresh.forEach(issued -> executor.receive(issued.plan(), issued.issuedAt()));
        OptionalLong after = executor.listensAfter(Instant.now());
        if (after.isPresent()) {
          if (!listening) {
            journal.seek(after.getAsLong() + 1);
          } else if (!fresh.isEmpty()) {
            journal.seek(Math.min(journal.position(), newestOffset + 1));
          }
          journal.catchUp(news);
          plans.catchUp(this::take);
        }
        listening = after.isPresent();
      } while (!arrived.isEmpty());
    }

    private void awaitNews() {
      long end = System.nanoTime() + ADVANCE_EVERY.toNanos();
      do {
        plans.poll(listening ? POLL : IDLE_POLL, this::take);
      } while (arrived.isEmpty() && !executor.hasAnswers() && System.nanoTime() - end < 0);
    }
  }
}
