package dev.minmove.audit;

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
import dev.minmove.solver.Resources;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/** Runs real fleets as the daemon does, and keeps what it would have put in its topics. */
public final class Recording {
  public static final Instant START = Instant.parse("2026-03-03T08:00:00Z");

  private final Map<String, Fleet> fleets = new HashMap<>();
  private final List<Item> items = new ArrayList<>();
  private Instant now = START;
  private long offset;

  /** What the wall clock does to the searches from here on. */
  Backstops backstops = Backstops.NEVER;

  /**
   * A fleet that takes its moves as made. Servers a, b and c hold 10 each; a has the jobs big (5)
   * and small (3), and b has other (4).
   */
  public static Recording small(String fleet) {
    Recording recording = new Recording();
    recording.policy(fleet, Map.of("execution", "ASSUMED"));
    for (String server : List.of("a", "b", "c")) {
      recording.send(fleet, new Change.ServerSet(server, Resources.of(10), null, null));
    }
    recording.job(fleet, "big", "a", Resources.of(5));
    recording.job(fleet, "small", "a", Resources.of(3));
    recording.job(fleet, "other", "b", Resources.of(4));
    return recording;
  }

  public List<Item> items() {
    return new ArrayList<>(items);
  }

  public static History history(List<Item> items) {
    Iterator<Item> rest = items.iterator();
    return new History() {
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

  void pass(Duration time) {
    now = now.plus(time);
  }

  Decision policy(String fleet, Map<String, String> fields) {
    return send(fleet, new Change.PolicySet(PolicyJson.parse(fields)));
  }

  Decision job(String fleet, String job, String server, Resources load) {
    return send(fleet, new Change.JobSet(job, server, load, null, null, null, null));
  }

  public Decision load(String fleet, String job, long load) {
    return send(fleet, new Change.LoadChanged(job, Resources.of(load)));
  }

  Decision send(String fleet, Change change) {
    return record(entry(fleet, change, false, false), false, null);
  }

  void sendInBatch(String fleet, Change change) {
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

  Decision endBacklog(String fleet) {
    return record(entry(fleet, new Change.Tick(), false, false), false, NoticeType.BACKLOG_ENDED);
  }

  void refuse(String fleet) {
    items.add(new Item.Journaled(offset, entry(fleet, new Change.Tick(), false, false)));
    items.add(daemonNotice(fleet, NoticeType.FLEET_REFUSED));
    offset++;
  }

  private JournalEntry entry(String fleet, Change change, boolean more, boolean backlog) {
    pass(Duration.ofMillis(20));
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
    if (fromDaemon != null) {
      items.add(daemonNotice(fleet, fromDaemon));
    }
    decision.notices().forEach(notice -> items.add(new Item.Noticed(notice)));
    offset++;
    return decision;
  }

  private Item daemonNotice(String fleet, NoticeType type) {
    return new Item.Noticed(
        new Notice(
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
            null));
  }
}
