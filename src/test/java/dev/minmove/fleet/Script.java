package dev.minmove.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.JournalEntry.Origin;
import dev.minmove.fleet.output.Decision;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.state.StateChange;
import dev.minmove.fleet.state.StateKey;
import dev.minmove.format.state.StateCodec;
import dev.minmove.format.value.Durations;
import dev.minmove.format.wire.EventCodec;
import dev.minmove.solver.Backstop;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Server;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Plays a table of events, each with what must come of it.
 *
 * <p>An event is its type and its fields as {@code name=value}. It may begin with {@code +5m} to
 * let time pass first, and with {@code backlog}; {@code ago=30s} or {@code ahead=30s} gives its
 * time, and {@code since=30s} counts back from that; {@code timer} stands for the daemon's tick. An
 * outcome lists the plans, as {@code f-1[job:from>to@wave/stopWave]}, and then the types of the
 * notices.
 */
final class Script {
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

  Fleet fleet;
  Instant now = START;
  Backstops backstops = (search, timeLimit) -> Backstop.NEVER;
  int searches;
  private final EventCodec codec = new EventCodec(null);
  private final List<Plan> plans = new ArrayList<>();
  private final List<Notice> notices = new ArrayList<>();
  private long offset;
  private final StateCodec stateCodec = new StateCodec();
  private boolean restoring;

  /** What a store would hold, once {@link #restoring}. */
  final Map<StateKey, byte[]> store = new LinkedHashMap<>();

  /** Starts a fleet from servers such as {@code "A 10: a 4, b 3"}, in a batch that it ends. */
  Script(Fleet fleet, String... servers) {
    this.fleet = fleet;
    send("PolicySet timeLimit=5ms silentAfter=0s more=true");
    for (String server : servers) {
      List<String> words = List.of(server.split("[:, ]+", -1));
      send("ServerSet server=%s capacity=%s more=true".formatted(words.get(0), words.get(1)));
      for (int i = 2; i < words.size(); i += 2) {
        send(
            "JobSet job=%s load=%s server=%s more=true"
                .formatted(words.get(i), words.get(i + 1), words.get(0)));
      }
    }
    assertThat(send("Tick")).isEmpty();
  }

  static Script of(String... servers) {
    return new Script(new Fleet("f"), servers);
  }

  /** From now on, stores the fleet after every event and goes on with a restored one. */
  Script restoring() {
    restoring = true;
    return this;
  }

  private void storeAndRestore() {
    for (StateChange change : fleet.takeChanges()) {
      store.compute(
          change.key(),
          (key, old) -> change.value() == null ? null : stateCodec.encode(change.value()));
    }
    Fleet restored = Fleet.restore("f", store.values().stream().map(stateCodec::decode).toList());
    assertThat(restored.records()).isEqualTo(fleet.records());
    assertThat(restored.nextTimer()).isEqualTo(fleet.nextTimer());
    fleet = restored;
  }

  /** Plays rows of {@code event | outcome}. */
  Script play(String table) {
    table
        .lines()
        .forEach(
            row -> {
              int bar = row.indexOf('|');
              assertThat(send(row.substring(0, bar).strip()))
                  .as(row)
                  .isEqualTo(row.substring(bar + 1).strip());
            });
    return this;
  }

  String send(String text) {
    List<String> words = new ArrayList<>(List.of(text.split(" +", -1)));
    if (words.get(0).startsWith("+")) {
      now = now.plus(Durations.parse(words.remove(0).substring(1)));
    }
    boolean backlog = words.remove("backlog");
    String type = words.remove(0);
    boolean timer = type.equals("timer");
    if (timer) {
      assertThat(fleet.nextTimer()).as("the timer for " + text).isBeforeOrEqualTo(now);
    }
    StringBuilder json = new StringBuilder("{\"fleet\":\"f\",\"type\":\"");
    json.append(timer ? "Tick" : type).append('"');
    Instant time = now;
    for (String word : words) {
      String[] field = word.split("=", 2);
      if (field[0].equals("ago") || field[0].equals("ahead")) {
        time = now.plus(Durations.parse(field[1]).multipliedBy(field[0].equals("ago") ? -1 : 1));
        field = new String[] {"time", time.toString()};
      } else if (field[0].equals("since") && !field[1].contains("T")) {
        field[1] = time.minus(Durations.parse(field[1])).toString();
      }
      String value =
          field[1].startsWith("{") || field[1].startsWith("[") ? field[1] : "\"" + field[1] + "\"";
      json.append(",\"").append(field[0]).append("\":").append(value.replace('\'', '"'));
    }
    Event event = codec.decode(json.append('}').toString().getBytes(UTF_8));
    return send(new JournalEntry(event, now, timer ? Origin.DAEMON : Origin.PRODUCER, backlog));
  }

  String send(Change change, boolean more) {
    return send(
        new JournalEntry(new Event("f", null, null, more, change), now, Origin.PRODUCER, false));
  }

  private String send(JournalEntry entry) {
    Decision decision =
        fleet.apply(
            entry,
            offset++,
            (search, timeLimit) -> {
              searches++;
              return backstops.start(search, timeLimit);
            });
    if (restoring) {
      storeAndRestore();
    }
    plans.addAll(decision.plans());
    notices.addAll(decision.notices());
    List<String> outcome = new ArrayList<>();
    decision.plans().forEach(plan -> outcome.add(text(plan)));
    for (Notice notice : decision.notices()) {
      if (notice.proposal() != null) {
        outcome.add(notice.type() + " " + text(notice.proposal()));
      } else if (notice.type() != NoticeType.PLAN_ACTIVE) {
        outcome.add(notice.type().name());
      }
    }
    assertThat(decision.notices().stream().filter(each -> each.type() == NoticeType.PLAN_ACTIVE))
        .hasSameSizeAs(decision.plans());
    return String.join(" ", outcome);
  }

  private static String text(Plan plan) {
    return plan.repair().moves().stream()
        .map(Script::text)
        .collect(Collectors.joining(" ", plan.id() + "[", "]"));
  }

  private static String text(Move move) {
    return "%s:%s>%s@%d%s"
        .formatted(
            move.job(),
            move.from() == null ? "" : move.from(),
            move.to(),
            move.wave(),
            move.stopWave() == null ? "" : "/" + move.stopWave());
  }

  Plan lastPlan() {
    return plans.get(plans.size() - 1);
  }

  List<Notice> notices(NoticeType type) {
    return notices.stream().filter(notice -> notice.type() == type).toList();
  }

  String lastMessage(NoticeType type) {
    List<Notice> all = notices(type);
    return all.get(all.size() - 1).message();
  }

  List<String> jobs() {
    return fleet.snapshot().jobs().stream().map(Job::id).toList();
  }

  List<String> servers() {
    return fleet.snapshot().servers().stream().map(Server::id).toList();
  }

  Server server(String id) {
    return fleet.snapshot().servers().get(servers().indexOf(id));
  }

  String placeOf(String job) {
    return fleet.snapshot().jobs().stream()
        .filter(each -> each.id().equals(job))
        .findFirst()
        .orElseThrow()
        .server();
  }
}
