package dev.minmove.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.connect.executor.ExecutorSettings;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.Policy;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.Text;
import dev.minmove.format.file.Snapshots;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.format.table.Tables;
import dev.minmove.solver.Problem;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A hosting fleet with its monitoring, platform and autoscaler. It knows neither Kafka nor a clock:
 * time, plans and notices are handed in, and events and text come out.
 */
final class Simulation implements SimulationOutput {
  private static final long SCRAPE_MILLIS = 1_000;
  private static final PolicyPatch POLICY =
      PolicyJson.read(
          Json.parse(
              """
      {"repairTo": 0.9, "planTimeout": "1m", "maxMovesPerServer": 3,
       "scaleInBelow": 0.6, "scaleInAfter": "5s", "scaleInHeadroom": 0.25,
       "serverTypes": [
         {"name": "standard", "capacity": {"cpu": 16, "mem": "64Gi"}, "labels": {"php": "8"}},
         {"name": "large", "capacity": {"cpu": 32, "mem": "128Gi"}, "labels": {"php": "8"}}]}
      """
                  .getBytes(UTF_8)));

  /** Each of these only repeats what a printed plan or the story says. */
  private static final Set<NoticeType> UNTOLD =
      EnumSet.of(
          NoticeType.FLEET_CREATED,
          NoticeType.PLAN_ACTIVE,
          NoticeType.PLAN_SUPERSEDED,
          NoticeType.MOVE_FAILED,
          NoticeType.UNREPAIRABLE,
          NoticeType.SEARCH_CUT);

  private final String fleet;
  private final Consumer<Event> events;
  private final Consumer<String> text;
  private final Hosting hosting;
  private final SiteMigrations migrations;
  private final Autoscaler autoscaler;
  private final Story story;
  private long nowMillis;
  private long nextScrapeMillis;

  Simulation(String fleet, long seed, Consumer<Event> events, Consumer<String> text) {
    this.fleet = fleet;
    this.events = events;
    this.text = text;
    Random random = new Random(seed);
    hosting = new Hosting(Policy.DEFAULT.with(POLICY).serverTypes().get(0), random);
    migrations = new SiteMigrations(hosting, this, new Random(random.nextLong()));
    autoscaler = new Autoscaler(hosting, this);
    story = new Story(hosting, migrations, autoscaler, this, new Random(random.nextLong()));
  }

  /** Tells the daemon about the fleet. */
  void start() {
    Problem first = hosting.snapshot();
    List<Change> changes = new ArrayList<>(List.of(new Change.PolicySet(POLICY)));
    Snapshots.events(first, fleet, null).forEach(event -> changes.add(event.change()));
    send(changes);
    text.accept(
        "Fleet '%s' has %s sites on %s servers in 5 racks.\n"
            .formatted(fleet, first.jobs().size(), first.servers().size()));
  }

  void advance(long toMillis) {
    nowMillis = toMillis;
    migrations.advance(nowMillis);
    autoscaler.advance(nowMillis, !migrations.idle());
    if (nowMillis >= nextScrapeMillis) {
      nextScrapeMillis = nowMillis + SCRAPE_MILLIS;
      story.advance(nowMillis);
      send(hosting.scrape(nowMillis));
    }
  }

  void receive(Plan plan) {
    if (plan.fleet().equals(fleet)) {
      text.accept(Tables.plan(plan));
    }
  }

  void receive(Notice notice) {
    if (!notice.fleet().equals(fleet) || UNTOLD.contains(notice.type())) {
      return;
    }
    remark("minmove: " + notice.message());
    if (notice.scaleOut() != null) {
      autoscaler.follow(notice.scaleOut(), nowMillis);
    }
    if (notice.scaleIn() != null) {
      autoscaler.follow(notice.scaleIn());
    }
  }

  /** Returns the executor that carries out the fleet's plans. */
  ExecutorSettings executor() {
    return new ExecutorSettings("demo", migrations);
  }

  /** Returns the fleet as it really is. */
  Problem truth() {
    return hosting.snapshot();
  }

  @Override
  public void send(List<? extends Change> changes) {
    for (int i = 0; i < changes.size(); i++) {
      events.accept(new Event(fleet, null, null, i < changes.size() - 1, changes.get(i)));
    }
  }

  @Override
  public void headline(String headline) {
    text.accept("\n== " + headline + "\n");
  }

  @Override
  public void remark(String remark) {
    text.accept("-- " + Text.printable(remark) + "\n");
  }
}
