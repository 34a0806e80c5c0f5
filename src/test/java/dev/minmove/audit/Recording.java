package dev.minmove.audit;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.audit.history.Coverage;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.Backstops;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.kafka.checkpoint.CheckpointRig;
import dev.minmove.kafka.checkpoint.CheckpointSettings;
import dev.minmove.solver.Resources;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;

/** Runs real fleets as the daemon does, and keeps what it would have put in its topics. */
public final class Recording {
  public static final Instant START = Instant.parse("2026-03-03T08:00:00Z");

  private final Map<String, Fleet> fleets = new TreeMap<>();
  private final List<Item> items = new ArrayList<>();
  private Instant now = START;
  private long offset;
  private CheckpointRig checkpoints =
      new CheckpointRig(CheckpointSettings.OFF, () -> now, List.of());

  /** What the wall clock does to the searches from here on. */
  Backstops backstops = Backstops.NEVER;

  /**
   * A fleet that takes its moves as made. Servers a, b and c hold 10 each; a has the jobs big (5)
   * and small (3), and b has other (4).
   */
  public static Recording small(String fleet) {
    Recording recording = new Recording();
    recording.setUpSmall(fleet);
    return recording;
  }

  /** Goes on from a record of an earlier engine, as a daemon does after an upgrade. */
  static Recording after(List<Item> earlier, Duration checkpointEvery) {
    Recording recording = new Recording();
    Audit.of(
        history(earlier),
        (step, fleet, check) -> {
          recording.fleets.put(fleet.id(), fleet);
          recording.offset = step.offset() + 1;
          recording.now = step.entry().arrival();
        });
    recording.fleets.replaceAll((id, fleet) -> Fleet.restore(id, fleet.records()));
    recording.items.addAll(earlier);
    recording.checkpoints =
        new CheckpointRig(
            new CheckpointSettings(true, checkpointEvery, null),
            () -> recording.now,
            recording.fleets.values());
    recording.pass(Duration.ofMillis(1));
    return recording;
  }

  public void setUpSmall(String fleet) {
    policy(fleet, Map.of("execution", "ASSUMED"));
    for (String server : List.of("a", "b", "c")) {
      send(fleet, new Change.ServerSet(server, Resources.of(10), null, null));
    }
    job(fleet, "big", "a", Resources.of(5));
    job(fleet, "small", "a", Resources.of(3));
    job(fleet, "other", "b", Resources.of(4));
  }

  /** Brings one plan about in a small fleet, however often it is called. */
  public void overload(String fleet) {
    // A job that is only put back would be left to rest.
    List.of("big", "small").forEach(job -> sendInBatch(fleet, new Change.JobRemoved(job)));
    sendInBatch(fleet, new Change.JobSet("big", "a", Resources.of(8), null, null, null, null));
    job(fleet, "small", "a", Resources.of(3));
  }

  /** From here on the real writer takes checkpoints, and asks for ticks under a retention. */
  public void checkpointEvery(Duration interval, Duration retention) {
    checkpoints.restart(new CheckpointSettings(true, interval, retention), fleets.values());
  }

  public List<Item> items() {
    return new ArrayList<>(items);
  }

  /** Returns the items since the last call, and forgets them. */
  public List<Item> takeItems() {
    List<Item> taken = items();
    items.clear();
    return taken;
  }

  public List<KeyValue<Bytes, byte[]>> marks() {
    return checkpoints.stored();
  }

  public Instant now() {
    return now;
  }

  public static History history(List<Item> items) {
    return history(items, Coverage.WHOLE);
  }

  static History history(List<Item> items, Coverage coverage) {
    Iterator<Item> rest = items.iterator();
    return new History() {
      @Override
      public Coverage coverage() {
        return coverage;
      }

      @Override
      public Item next() {
        return rest.hasNext() ? rest.next() : null;
      }

      @Override
      public double progress() {
        return -1;
      }

      @Override
      public void close() {}
    };
  }

  Fleet fleet(String id) {
    return fleets.computeIfAbsent(id, Fleet::new);
  }

  public void pass(Duration time) {
    now = now.plus(time);
    for (String fleet : fleets.keySet()) {
      if (checkpoints.wantsTick(fleet)) {
        Event tick = new Event(fleet, null, null, false, new Change.Tick());
        record(new JournalEntry(tick, now, JournalEntry.Origin.DAEMON, false), false, null);
      }
    }
    checkpoints.checkpoints().forEach(checkpoint -> items.add(new Item.Checkpointed(checkpoint)));
  }

  public Decision policy(String fleet, Map<String, String> fields) {
    return send(fleet, new Change.PolicySet(PolicyJson.parse(fields)));
  }

  Decision job(String fleet, String job, String server, Resources load) {
    return send(fleet, new Change.JobSet(job, server, load, null, null, null, null));
  }

  public Decision load(String fleet, String job, long load) {
    return send(fleet, new Change.LoadChanged(job, Resources.of(load)));
  }

  public Decision send(String fleet, Change change) {
    return record(entry(fleet, change, false, false), false, null);
  }

  /** Records an event that is written as JSON, with single quotes, and without its fleet. */
  Decision sendJson(String fleet, String fields) {
    String json = "{'fleet': '" + fleet + "', " + fields + "}";
    Event event = new EventCodec(null).decode(json.replace('\'', '"').getBytes(UTF_8));
    now = now.plusMillis(20);
    return record(new JournalEntry(event, now, JournalEntry.Origin.PRODUCER, false), false, null);
  }

  public void sendInBatch(String fleet, Change change) {
    record(entry(fleet, change, true, false), false, null);
  }

  /** Records an event that intake marked as backlog. */
  void sendLate(String fleet, Change change) {
    record(entry(fleet, change, false, true), true, null);
  }

  /** Records an event that was found to be backlog only after it had been journaled. */
  void startBacklog(String fleet, Change change) {
    record(entry(fleet, change, false, false), true, NoticeType.BACKLOG_STARTED);
  }

  void continueBacklog(String fleet, Change change) {
    record(entry(fleet, change, false, false), true, null);
  }

  Decision endBacklog(String fleet) {
    return record(entry(fleet, new Change.Tick(), false, false), false, NoticeType.BACKLOG_ENDED);
  }

  void refuse(String fleet) {
    items.add(new Item.Journaled(offset, entry(fleet, new Change.Tick(), false, false)));
    items.add(new Item.Noticed(daemonNotice(fleet, NoticeType.FLEET_REFUSED)));
    offset++;
  }

  private JournalEntry entry(String fleet, Change change, boolean more, boolean backlog) {
    now = now.plusMillis(20);
    return new JournalEntry(
        new Event(fleet, now, null, more, change), now, JournalEntry.Origin.PRODUCER, backlog);
  }

  private Decision record(JournalEntry entry, boolean backlog, NoticeType fromDaemon) {
    String fleet = entry.event().fleet();
    Decision decision =
        fleet(fleet)
            .apply(
                new JournalEntry(entry.event(), now, entry.origin(), backlog), offset, backstops);
    items.add(new Item.Journaled(offset, entry));
    decision.plans().forEach(plan -> items.add(new Item.Planned(plan.withElapsedMillis(1.5))));
    List<Notice> notices = new ArrayList<>(decision.notices());
    if (fromDaemon != null) {
      notices.add(0, daemonNotice(fleet, fromDaemon));
    }
    notices.forEach(notice -> items.add(new Item.Noticed(notice)));
    checkpoints.applied(fleet(fleet), entry, offset, new Decision(decision.plans(), notices));
    offset++;
    return decision;
  }

  private Notice daemonNotice(String fleet, NoticeType type) {
    return new Notice(
        fleet,
        now,
        offset,
        Fleet.ENGINE_VERSION,
        type,
        "from the daemon",
        null,
        List.of(),
        List.of(),
        null,
        null,
        null,
        null);
  }
}
