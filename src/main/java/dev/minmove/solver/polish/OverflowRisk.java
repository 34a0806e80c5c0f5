package dev.minmove.solver.polish;

import static dev.minmove.solver.model.Ledger.NO_JOB;

import dev.minmove.solver.LoadForecast;
import dev.minmove.solver.Resources;
import dev.minmove.solver.model.Instance;

/** How likely each server is to overflow, if its jobs' loads vary independently as forecast. */
final class OverflowRisk {
  /** With this slope the logistic curve is close to the normal one, with a longer tail. */
  private static final double SLOPE = 1.7;

  /** No load is taken to be surer than this share of the capacity. */
  private static final double LEAST_DEVIATION = 1e-3;

  private final Instance instance;
  private final LoadForecast forecast;
  private final int resources;
  // Rows are filled on first use: a mean and a variance for each resource.
  private final double[][] ofJob;
  private final double[][] ofServer;
  private final double[] capacity;
  private long work;

  /** Starts with every job at home. */
  OverflowRisk(Instance instance, LoadForecast forecast) {
    this.instance = instance;
    this.forecast = forecast;
    resources = instance.resources();
    ofJob = new double[instance.jobs()][];
    ofServer = new double[instance.servers()][];
    capacity = new double[instance.servers() * resources];
  }

  long work() {
    return work;
  }

  void move(int job, int from, int to) {
    if (from != Instance.NOWHERE) {
      add(server(from), job, -1);
    }
    if (to != Instance.NOWHERE) {
      add(server(to), job, 1);
    }
  }

  /** Returns by how much a server's risk would change with one job coming and one going. */
  double change(int server, int coming, int going) {
    return server == Instance.NOWHERE ? 0 : of(server, coming, going) - of(server, NO_JOB, NO_JOB);
  }

  private double of(int server, int coming, int going) {
    double[] sums = server(server);
    double risk = 0;
    for (int r = 0; r < resources; r++) {
      double size = capacity[server * resources + r];
      double mean = sums[2 * r] + entry(coming, 2 * r) - entry(going, 2 * r);
      double variance = sums[2 * r + 1] + entry(coming, 2 * r + 1) - entry(going, 2 * r + 1);
      double deviation = Math.sqrt(Math.max(0, variance)) + LEAST_DEVIATION * size + 1;
      risk += 1 / (1 + StrictMath.exp(SLOPE * (size - mean) / deviation));
    }
    work += 4L * resources;
    return risk;
  }

  private double entry(int job, int index) {
    return job == NO_JOB ? 0 : job(job)[index];
  }

  private void add(double[] sums, int job, int sign) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += sign * job(job)[i];
    }
  }

  private double[] server(int server) {
    if (ofServer[server] == null) {
      ofServer[server] = new double[2 * resources];
      Resources usable = instance.problem().servers().get(server).usable();
      for (int r = 0; r < resources; r++) {
        capacity[server * resources + r] = (double) usable.thousandths(instance.resourceName(r));
      }
      for (int job : instance.residents(server)) {
        add(ofServer[server], job, 1);
      }
    }
    return ofServer[server];
  }

  private double[] job(int job) {
    if (ofJob[job] == null) {
      ofJob[job] = new double[2 * resources];
      for (int r = 0; r < resources; r++) {
        ofJob[job][2 * r] = forecast.mean(job, instance.resourceName(r));
        ofJob[job][2 * r + 1] = forecast.variance(job, instance.resourceName(r));
      }
      work += 10L * resources;
    }
    return ofJob[job];
  }
}
