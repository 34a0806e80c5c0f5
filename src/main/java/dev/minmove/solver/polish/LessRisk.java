package dev.minmove.solver.polish;

import static dev.minmove.solver.model.Ledger.NO_JOB;

import dev.minmove.solver.LoadForecast;
import dev.minmove.solver.model.Instance;
import dev.minmove.solver.waves.PendingMoves;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Hill climbing on the expected number of servers that overflow next. */
final class LessRisk {
  private static final int PASSES = 4;
  private static final int MOST_LEAVERS = 64;
  private static final int FEWEST_TARGETS = 8;
  private static final int NO_TRADE = -1;

  /** A change may be refused for making the plan longer; then the next best is tried. */
  private static final int MOST_TRIES = 8;

  /** A smaller gain may be a rounding error. */
  private static final double LEAST_GAIN = 1e-9;

  private record Option(double gain, int job, int target, int tradedWith) {}

  private final EndState state;
  private final PendingMoves routes;
  private final Instance instance;
  private final OverflowRisk risk;
  private final List<Option> options = new ArrayList<>();
  private int shown;

  LessRisk(EndState state, LoadForecast forecast) {
    this.state = state;
    routes = state.routes();
    instance = routes.instance();
    risk = new OverflowRisk(instance, forecast);
    for (int move = 0; move < routes.size(); move++) {
      risk.move(routes.job(move), routes.from(move), routes.to(move));
    }
  }

  void run(long workLimit) {
    long end = work() + workLimit;
    long workPerMove = workLimit / (2L * routes.size());
    boolean improved = true;
    for (int pass = 0; pass < PASSES && improved; pass++) {
      improved = false;
      for (int move = 0; move < routes.size() && work() < end; move++) {
        listOptions(move, workPerMove);
        improved |= takeBestOption(move);
      }
    }
  }

  private long work() {
    return state.work() + risk.work();
  }

  private void listOptions(int move, long workLimit) {
    options.clear();
    int present = routes.job(move);
    int source = routes.from(move);
    int[] leavers = source == Instance.NOWHERE ? new int[] {present} : instance.residents(source);
    int count = Math.min(MOST_LEAVERS, leavers.length);
    long affordable = workLimit / (count * (2 + 8L * instance.resources()));
    int targets = (int) Math.min(instance.servers(), Math.max(FEWEST_TARGETS, affordable));
    for (int i = 0; i < count; i++) {
      int job = leavers[(shown + i) % leavers.length];
      if (state.mayLeave(move, job)) {
        listRedirects(move, job, targets);
      }
    }
    for (int i = 0; i < Math.min(targets, routes.size()); i++) {
      int other = (shown + i) % routes.size();
      if (state.mayTrade(move, present, other)) {
        double change =
            risk.change(routes.to(move), routes.job(other), present)
                + risk.change(routes.to(other), present, routes.job(other));
        offer(change, present, routes.to(other), other);
      }
    }
    shown = (shown + targets) % (1 << 30);
  }

  private void listRedirects(int move, int job, int targets) {
    int present = routes.job(move);
    int old = routes.to(move);
    double atSource = job == present ? 0 : risk.change(routes.from(move), present, job);
    if (state.mayRedirect(move, job, old)) {
      offer(atSource + risk.change(old, job, present), job, old, NO_TRADE);
    }
    double elsewhere = atSource + risk.change(old, NO_JOB, present);
    // An arrival only adds risk, so none can make up for a loss here.
    for (int i = 0; i < targets && elsewhere < 0; i++) {
      int server = (shown + i) % instance.servers();
      if (server != old && state.mayRedirect(move, job, server)) {
        offer(elsewhere + risk.change(server, job, NO_JOB), job, server, NO_TRADE);
      }
    }
  }

  private void offer(double change, int job, int target, int tradedWith) {
    if (change < -LEAST_GAIN) {
      options.add(new Option(-change, job, target, tradedWith));
    }
  }

  private boolean takeBestOption(int move) {
    options.sort(Comparator.comparingDouble(option -> -option.gain()));
    int present = routes.job(move);
    int old = routes.to(move);
    for (Option option : options.subList(0, Math.min(MOST_TRIES, options.size()))) {
      int other = option.tradedWith();
      if (other == NO_TRADE
          ? state.redirect(move, option.job(), option.target())
          : state.trade(move, option.job(), other)) {
        risk.move(present, old, routes.from(move));
        risk.move(option.job(), routes.from(move), option.target());
        if (other != NO_TRADE) {
          risk.move(routes.job(other), option.target(), old);
        }
        return true;
      }
    }
    return false;
  }
}
