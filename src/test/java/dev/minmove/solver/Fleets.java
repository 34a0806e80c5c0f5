package dev.minmove.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Writes down a fleet of one resource. A job goes on the server named last. */
public final class Fleets {
  private final List<Server> servers = new ArrayList<>();
  private final List<Job> jobs = new ArrayList<>();
  private String current;

  public static Fleets fleet() {
    return new Fleets();
  }

  public Fleets server(String id, long capacity) {
    return server(id, capacity, ServerState.ACTIVE);
  }

  public Fleets server(String id, long capacity, ServerState state) {
    return server(new Server(id, Resources.of(capacity), state, Map.of()));
  }

  public Fleets server(Server server) {
    servers.add(server);
    current = server.id();
    return this;
  }

  /** Labels the last server. */
  public Fleets labelled(String key, String value) {
    Server last = servers.remove(servers.size() - 1);
    return server(new Server(last.id(), last.capacity(), last.state(), Map.of(key, value)));
  }

  public Fleets job(String id, long load) {
    return job(id, Resources.of(load));
  }

  public Fleets job(String id, Resources load) {
    jobs.add(new Job(id, load, current));
    return this;
  }

  public Fleets newJob(String id, long load) {
    jobs.add(new Job(id, Resources.of(load), null));
    return this;
  }

  /** Pins the last job. */
  public Fleets pinned() {
    return replaceLast(true, last().moveCost(), last().antiAffinity(), last().requires());
  }

  public Fleets costing(int cost) {
    return replaceLast(last().pinned(), cost, last().antiAffinity(), last().requires());
  }

  public Fleets inGroup(String group) {
    return replaceLast(last().pinned(), last().moveCost(), group, last().requires());
  }

  public Fleets requiring(String key, String value) {
    return replaceLast(
        last().pinned(), last().moveCost(), last().antiAffinity(), Map.of(key, value));
  }

  public Problem problem() {
    return new Problem(servers, jobs);
  }

  private Job last() {
    return jobs.get(jobs.size() - 1);
  }

  private Fleets replaceLast(boolean pinned, int cost, String group, Map<String, String> requires) {
    Job last = jobs.remove(jobs.size() - 1);
    jobs.add(new Job(last.id(), last.load(), last.server(), pinned, cost, group, requires));
    return this;
  }
}
