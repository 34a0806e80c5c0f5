package dev.minmove.solver.verify;

import static dev.minmove.solver.verify.Fault.require;

import dev.minmove.solver.Job;
import dev.minmove.solver.Migration;
import dev.minmove.solver.Move;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import dev.minmove.solver.SolveOptions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A fleet on which moves are carried out, wave by wave, as automation would. */
final class CheckedFleet {
  private record Wave(List<Move> stops, List<Move> starts) {}

  private final List<Move> moves;
  private final SolveOptions options;
  private final Map<String, CheckedServer> hosts = new LinkedHashMap<>();
  private final Map<String, Job> movedJobs = new HashMap<>();
  private final Map<String, @Nullable String> places = new HashMap<>();
  private final Map<String, Move> stoppedBy = new HashMap<>();
  private final Set<String> unplaced = new LinkedHashSet<>();
  private final CheckedGroups groups;
  private long cost;

  CheckedFleet(Problem problem, SolveOptions options, List<Move> moves, CheckedGroups groups) {
    this.groups = groups;
    this.moves = moves;
    this.options = options;
    for (Server server : problem.servers()) {
      hosts.put(server.id(), new CheckedServer(server, groups.inForce()));
    }
    Set<String> moved = new HashSet<>();
    moves.forEach(move -> moved.add(move.job()));
    for (Job job : problem.jobs()) {
      CheckedServer host = hosts.get(job.server());
      if (host == null) {
        unplaced.add(job.id());
      } else {
        host.start(job);
      }
      if (moved.contains(job.id())) {
        movedJobs.put(job.id(), job);
        places.put(job.id(), job.server());
      }
    }
  }

  void run() throws Fault {
    SortedMap<Integer, Wave> waves = new TreeMap<>();
    int previous = 1;
    for (Move move : moves) {
      checkAlone(move);
      require(move.wave() >= previous, move, " is not in order of wave, counted from 1");
      previous = move.wave();
      wave(waves, move.wave()).starts().add(move);
      if (move.stopWave() != null) {
        wave(waves, move.stopWave()).stops().add(move);
      }
      cost += job(move).moveCost();
    }
    for (Map.Entry<Integer, Wave> wave : waves.entrySet()) {
      checkConcurrency(wave.getKey(), wave.getValue().starts());
      stop(wave.getValue().stops());
      start(wave.getValue().starts());
      groups.play(wave.getKey(), wave.getValue().stops(), wave.getValue().starts());
    }
  }

  private static Wave wave(Map<Integer, Wave> waves, int number) {
    return waves.computeIfAbsent(number, unused -> new Wave(new ArrayList<>(), new ArrayList<>()));
  }

  private void checkAlone(Move move) throws Fault {
    Job job = job(move);
    require(!move.to().equals(move.from()), move, " goes nowhere");
    require(!job.pinned() || move.from() == null, move, " moves a pinned job");
    ServerState state = host(move.to()).server().state();
    require(state == ServerState.ACTIVE, move, " goes to a server that is ", state);
    String refusal = host(move.to()).refusal(job);
    require(refusal == null, move, " goes to a server that ", String.valueOf(refusal));
    Integer stopWave = move.stopWave();
    if (move.from() != null && host(move.from()).server().state() != ServerState.DOWN) {
      Migration barred = stopWave == null ? Migration.RESTART : Migration.LIVE;
      require(job.migration() != barred, move, " goes against the job's migration, ", barred);
    }
    if (stopWave != null) {
      require(options.allowStops(), move, " stops a job, which is not allowed");
      require(move.from() != null, move, " stops a job that does not run");
      require(stopWave >= 1 && stopWave <= move.wave(), move, " must stop from wave 1 to its own");
    }
  }

  private void checkConcurrency(int wave, List<Move> starts) throws Fault {
    require(starts.size() <= options.maxMovesPerWave(), "wave ", wave, " exceeds maxMovesPerWave");
    Set<String> jobs = new HashSet<>();
    Map<String, Integer> movesAt = new HashMap<>();
    for (Move move : starts) {
      require(jobs.add(move.job()), "wave ", wave, " moves job ", move.job(), " twice");
      for (String server :
          move.from() == null ? List.of(move.to()) : List.of(move.from(), move.to())) {
        int count = movesAt.merge(server, 1, Integer::sum);
        require(count <= options.maxMovesPerServer(), move, " exceeds maxMovesPerServer");
      }
    }
  }

  private void stop(List<Move> stops) throws Fault {
    for (Move move : stops) {
      checkSource(move);
      require(stoppedBy.put(move.job(), move) == null, move, " stops a job that is stopped");
      leaveSource(move);
    }
  }

  private void start(List<Move> starts) throws Fault {
    for (Move move : starts) {
      checkSource(move);
      Move stop = stoppedBy.remove(move.job());
      require(stop == null || stop.equals(move), move, " moves a job that is stopped");
      host(move.to()).start(job(move));
    }
    for (Move move : starts) {
      String violation = host(move.to()).violationFor(job(move));
      if (violation != null) {
        throw new Fault("in wave " + move.wave() + " server " + move.to() + " is " + violation);
      }
    }
    for (Move move : starts) {
      if (move.stopWave() == null) {
        leaveSource(move);
      }
      places.put(move.job(), move.to());
      unplaced.remove(move.job());
    }
  }

  private void checkSource(Move move) throws Fault {
    require(Objects.equals(places.get(move.job()), move.from()), move, ": the job is elsewhere");
  }

  private void leaveSource(Move move) throws Fault {
    if (move.from() != null) {
      host(move.from()).end(job(move));
    }
  }

  private Job job(Move move) throws Fault {
    Job job = movedJobs.get(move.job());
    if (job == null) {
      throw new Fault("job " + move.job() + " is unknown");
    }
    return job;
  }

  private CheckedServer host(String server) throws Fault {
    CheckedServer host = hosts.get(server);
    if (host == null) {
      throw new Fault("server " + server + " is unknown");
    }
    return host;
  }

  long cost() {
    return cost;
  }

  /** Returns the jobs that have no place now. */
  Set<String> unplaced() {
    return unplaced;
  }

  /** Returns the servers that are broken now, each with a rule that it breaks. */
  Map<String, String> broken() {
    Map<String, String> broken = new LinkedHashMap<>();
    for (CheckedServer host : hosts.values()) {
      String violation = host.violation();
      if (violation != null) {
        broken.put(host.server().id(), violation);
      }
    }
    return broken;
  }
}
