package dev.minmove.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.fleet.output.SearchCut;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.Status;
import dev.minmove.solver.Unresolved;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;

/** Values that between them use every field of every type. */
public final class Samples {
  public static final Instant TIME = Instant.parse("2026-01-05T09:30:00.250Z");
  public static final Resources LOAD = amounts("cpu", 2_500, "mem", 4L << 40);
  public static final ServerType LARGE = new ServerType("large", LOAD, Map.of("zone", "a"));

  public static final Server SERVER =
      new Server(
          "web-1",
          LOAD,
          ServerState.CORDONED,
          Map.of("rack", "r1", "a.b/c", ""),
          amounts("cpu", 500, "mem", 1L << 40),
          amounts("cpu", 4_000, "mem", 1_250),
          List.of("gpu=true:NoSchedule", "old"),
          "Web one");
  public static final Group SPREAD =
      new Group("db", Map.of("server", 1, "rack", 2), false, 1, true);
  public static final Job JOB =
      new Job(
          "db-1",
          LOAD,
          "web-1",
          true,
          7,
          "shop",
          Map.of("php", "8"),
          List.of("old"),
          Map.of("rack", List.of("r1", "r2")),
          Map.of("server", List.of("web-9")),
          Migration.RESTART,
          -10,
          List.of("db"),
          "Orders");

  private Samples() {}

  /** Returns two resources, in thousandths. */
  public static Resources amounts(String first, long one, String second, long other) {
    return Resources.ofThousandths(Map.of(first, one, second, other));
  }

  /** Returns a copy with a few bytes changed, copied from elsewhere in it, or cut off. */
  public static byte[] damage(byte[] good, Random random) {
    byte[] bad = good.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      bad[random.nextInt(bad.length)] =
          random.nextBoolean() ? (byte) random.nextInt(256) : good[random.nextInt(good.length)];
    }
    return random.nextInt(8) == 0 ? Arrays.copyOf(bad, random.nextInt(bad.length)) : bad;
  }

  /** Fails if a reader throws anything but an {@link InputException}. */
  public static void assertReadOrRefused(Runnable reader) {
    try {
      reader.run();
    } catch (InputException refusal) {
      assertThat(refusal.getMessage()).doesNotContain("Exception", "\n");
    }
  }

  public static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    }
    return packed.toByteArray();
  }

  public static Event event(Change change) {
    return new Event("shop", null, null, false, change);
  }

  public static List<Event> events() {
    PolicyPatch policy =
        PolicyJson.read(
            Json.parse(
                """
                {"execution": "SHADOW", "approval": true, "timeLimit": "250ms", "triggerAt": 0.95,
                 "repairTo": 0.875, "holdFor": "5m", "jobCooldown": "2h", "planTimeout": "90s",
                 "allowStops": false, "maxMovesPerWave": 4, "maxMovesPerServer": 0,
                 "batchTimeout": "3s", "silentAfter": "0s", "scaleInBelow": 0.4,
                 "serverTypes": [{"name": "large", "capacity": {"cpu": 2.5}, "labels": {"zone": "a"}}],
                 "scaleInAfter": "1d", "scaleInHeadroom": 0.25}
                """
                    .getBytes(UTF_8)));
    Resources extremes = amounts("disk", Resources.MAX_THOUSANDTHS - 1, "gpü", 1);
    return List.of(
        event(new Change.ServerSet("web-1", extremes, ServerState.CORDONED, Map.of("php", "8.10"))),
        event(new Change.ServerSet("web-1", null, null, null)),
        event(new Change.ServerRemoved("web-1")),
        event(new Change.JobSet("café\n😀", "web-1", LOAD, true, 7, "shop", Map.of("php", "8"))),
        event(new Change.JobSet("a", null, null, false, null, "", Map.of())),
        event(new Change.JobRemoved("a")),
        new Event("shop", TIME, "e-1", true, new Change.LoadChanged("a", LOAD)),
        event(
            new Change.LoadsChanged(
                List.of(
                    new Change.LoadChanged("map", LOAD),
                    new Change.LoadChanged("a", Resources.of("map", 3))))),
        event(new Change.LoadsChanged(List.of())),
        event(new Change.MoveCompleted("shop-1", "a")),
        event(new Change.MoveFailed("shop-1", "a")),
        event(new Change.PlanApproved("shop-1")),
        event(new Change.PlanRejected("shop-1")),
        event(new Change.PolicySet(policy)),
        event(new Change.PolicySet(PolicyPatch.NONE)),
        event(new Change.Tick()),
        event(Change.ServerSet.of(SERVER)).withSource("pve"),
        event(Change.ServerSet.of(new Server("bare", LOAD))),
        event(Change.JobSet.of(JOB)),
        event(Change.JobSet.of(new Job("bare", LOAD, null))),
        event(Change.GroupSet.of(SPREAD)),
        event(Change.GroupSet.of(new Group("pair").withTogether(true))),
        event(new Change.GroupRemoved("pair")),
        event(new Change.UnseenRemoved(TIME, true)).withSource("pve"),
        event(new Change.UnseenRemoved(TIME, null)),
        event(new Change.FleetRemoved()),
        event(new Change.MoveProgressed("shop-1", "a")),
        event(
            new Change.PolicySet(
                PolicyJson.parse(
                    Map.of("triggerAt", "{\"cpu\": 1.5, \"mem\": \"80%\"}", "repairTo", "0.7")))),
        event(
            new Change.PolicySet(
                PolicyJson.parse(
                    Map.of(
                        "survive",
                        "rack",
                        "repairTo",
                        "{\"cpu\": 0.5}",
                        "quietHours",
"""
[{"from": "8:00", "to": "24:00", "zone": "Europe/Berlin", "days": "Mon-Fri"},
 {"from": "22:30", "to": "06:00", "zone": "+02:00"}]
""")))));
  }

  public static Plan plan() {
    return plan(
        "shop",
        List.of(new Move("a", "web-1", "web-2", 2, 1), new Move("b", null, "web-1", 1, null)));
  }

  public static Plan plan(String fleet, List<Move> moves) {
    List<Cause.Overload> overloads =
        List.of(
            new Cause.Overload("web-1", "cpu", new BigDecimal("16.5"), new BigDecimal("100")),
            new Cause.Overload(
                "web-1",
                "disk",
                new BigDecimal("99999999999999999999999"),
                new BigDecimal("1125899906842623.999")));
    List<Unresolved> unresolved =
        List.of(
            new Unresolved("web-3", null, "short of 2 cpu"),
            new Unresolved(null, "c", "fits nowhere"));
    return new Plan(
        fleet + "-2",
        fleet,
        TIME,
        TIME.plusSeconds(900),
        fleet + "-1",
        new Cause("web-1 is over its cpu", EventType.LOAD_CHANGED, "e-1", overloads),
        41,
        "1",
        new Repair(Status.INFEASIBLE, 5, 3, 1840, moves, unresolved),
        0.4);
  }

  public static Notice notice(NoticeType type, Plan proposal) {
    ScaleOut scaleOut =
        new ScaleOut(
            List.of(new ScaleOut.Shortage("cpu", new BigDecimal("0.001"))),
            List.of(new ScaleOut.Addition(LARGE, 2)),
            true,
            3,
            "add 2 large");
    return new Notice(
        "shop",
        TIME,
        41,
        "1",
        type,
        "a message",
        "shop-2",
        List.of("web-1"),
        List.of("a", "b"),
        proposal,
        scaleOut,
        new ScaleIn(List.of("web-9"), 2, 3, "empty web-9"),
        new SearchCut(1, 99));
  }
}
