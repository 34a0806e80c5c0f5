package dev.minmove.fleet.simulation;

import dev.minmove.fleet.event.Change;
import dev.minmove.format.json.PolicyJson;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Makes up what happens to a site: loads shift, and jobs and servers come and go. */
final class Weather {
  private static final Map<String, String> SSD = Map.of("disk", "ssd");

  private final Random random;
  private final SimulatedSite site;
  private final boolean rules;
  private int made;

  Weather(Random random, SimulatedSite site) {
    this.random = random;
    this.site = site;
    rules = random.nextBoolean();
  }

  Change next() {
    int roll = random.nextInt(100);
    if (site.servers.size() < 2 || (roll < 4 && site.servers.size() < 7)) {
      return newServer();
    } else if (site.jobs.size() < 3 || (roll < 10 && site.jobs.size() < 20)) {
      return newJob(random.nextBoolean());
    } else if (roll < 15) {
      return new Change.JobRemoved(pick(site.jobs.keySet()));
    } else if (roll < 17) {
      return new Change.ServerRemoved(pick(site.servers.keySet()));
    } else if (roll < 26) {
      return changedServer(site.servers.get(pick(site.servers.keySet())));
    } else if (roll < 29 && rules) {
      return pin(pick(site.jobs.keySet()), random.nextBoolean());
    } else if (roll < 31) {
      return policy();
    } else if (roll < 33) {
      return new Change.LoadChanged("stranger", load());
    } else if (roll < 45) {
      List<Change.LoadChanged> loads = new ArrayList<>();
      site.jobs.keySet().stream()
          .filter(job -> random.nextInt(3) == 0)
          .forEach(job -> loads.add(new Change.LoadChanged(job, load())));
      return new Change.LoadsChanged(loads);
    }
    return new Change.LoadChanged(pick(site.jobs.keySet()), load());
  }

  Change newServer() {
    Resources capacity = Resources.of("cpu", 80 + 20 * random.nextInt(3)).and("mem", 100);
    Map<String, String> labels = random.nextInt(3) > 0 ? SSD : Map.of();
    return new Change.ServerSet("s" + made++, capacity, ServerState.ACTIVE, labels);
  }

  private Change changedServer(Server server) {
    ServerState state =
        random.nextBoolean() ? ServerState.ACTIVE : pick(List.of(ServerState.values()));
    Resources capacity = server.capacity().and("cpu", 80 + 20 * random.nextInt(3));
    Map<String, String> labels = random.nextInt(5) == 0 ? Map.of() : server.labels();
    return new Change.ServerSet(server.id(), capacity, state, labels);
  }

  Change newJob(boolean placed) {
    return new Change.JobSet(
        "j" + made++,
        placed ? pick(site.servers.keySet()) : null,
        random.nextInt(15) == 0 ? null : load(),
        null,
        rules ? 1 + random.nextInt(3) : 1,
        rules && random.nextInt(4) == 0 ? "g" + random.nextInt(2) : null,
        rules && random.nextInt(6) == 0 ? SSD : null);
  }

  static Change pin(String job, boolean pinned) {
    return new Change.JobSet(job, null, null, pinned, null, null, null);
  }

  static Change place(String job, String server) {
    return new Change.JobSet(job, server, null, null, null, null, null);
  }

  Resources load() {
    return Resources.of("cpu", 10 + random.nextInt(50)).and("mem", random.nextInt(40));
  }

  Change policy() {
    Map<String, String> fields = new TreeMap<>();
    boolean damped = random.nextInt(3) == 0;
    fields.put("timeLimit", "2ms");
    fields.put("silentAfter", "8m");
    fields.put("planTimeout", "5m");
    fields.put("execution", random.nextInt(12) == 0 ? "SHADOW" : "CONFIRMED");
    fields.put("approval", String.valueOf(random.nextInt(5) == 0));
    fields.put("allowStops", String.valueOf(random.nextInt(5) > 0));
    fields.put("triggerAt", damped ? pick(List.of("0.9", "1")) : "1");
    fields.put("repairTo", damped ? pick(List.of("0.8", "1")) : "1");
    fields.put("holdFor", damped ? pick(List.of("0s", "45s")) : "0s");
    fields.put("jobCooldown", damped ? pick(List.of("0s", "10m")) : "0s");
    fields.put("maxMovesPerWave", pick(List.of("0", "0", "1", "2")));
    fields.put("maxMovesPerServer", pick(List.of("0", "0", "0", "1")));
    fields.put("scaleInBelow", pick(List.of("0", "0", "0.6")));
    fields.put("scaleInAfter", "3m");
    return new Change.PolicySet(PolicyJson.parse(fields));
  }

  <T> T pick(Collection<T> items) {
    return List.copyOf(items).get(random.nextInt(items.size()));
  }
}
