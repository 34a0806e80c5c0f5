package dev.minmove.audit.report;

import dev.minmove.audit.Check;
import dev.minmove.audit.Observer;
import dev.minmove.audit.history.DecidedEntry;
import dev.minmove.fleet.Fleet;
import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.EventType;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.Text;
import dev.minmove.format.checkpoint.CheckpointHeader;
import dev.minmove.format.table.Tables;
import dev.minmove.solver.Job;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Status;
import dev.minmove.solver.rules.ShownAmounts;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Tells what happened to one job, in every fleet that has a job of that id, as an audit runs. */
public final class JobStory implements Observer {
  private static final Set<NoticeType> PLAN_CUT_SHORT =
      EnumSet.of(NoticeType.PLAN_SUPERSEDED, NoticeType.PLAN_REJECTED, NoticeType.PLAN_EXPIRED);

  private final String job;
  private final Consumer<String> lines;

  /** By fleet: where an event last put the job, so that repeats are not told. */
  private final Map<String, String> saidToBeOn = new HashMap<>();

  /** By fleet: the latest plan that moves the job, until the move is reported. */
  private final Map<String, String> openPlan = new HashMap<>();

  private boolean found;

  /** Starts a story, each of whose lines is safe for a terminal. */
  public JobStory(String job, Consumer<String> lines) {
    this.job = job;
    this.lines = line -> lines.accept(Text.printable(line));
  }

  /** Whether anything that passed the audit concerned the job. */
  public boolean found() {
    return found;
  }

  @Override
  public void opened(CheckpointHeader checkpoint, Fleet fleet) {
    Job held = fleet.job(job);
    if (held != null) {
      found = true;
      saidToBeOn.put(fleet.id(), Objects.requireNonNullElse(held.server(), ""));
      String place = held.server() == null ? "without a server" : "on " + held.server();
      lines.accept(checkpoint.time() + "  " + fleet.id() + "  " + place + " at the checkpoint");
    }
  }

  @Override
  public void passed(DecidedEntry step, Fleet fleet, Check check) {
    tellEvent(step);
    if (saidToBeOn.containsKey(step.fleet()) && fleet.job(job) == null) {
      saidToBeOn.remove(step.fleet());
      openPlan.remove(step.fleet());
      EventType cause = step.entry().event().change().type();
      tell(step, cause == EventType.JOB_REMOVED ? "removed" : "removed by " + cause.wireName());
    }
    for (Notice notice : step.recorded().notices()) {
      if (PLAN_CUT_SHORT.contains(notice.type())
          ? openPlan.remove(step.fleet(), notice.plan())
          : notice.jobs().contains(job)
              && notice.proposal() == null
              && notice.type() != NoticeType.PLAN_ACTIVE) {
        tell(step, notice.type() + ": " + notice.message());
      }
    }
    for (Plan plan : step.plansAndProposals()) {
      for (Move move : plan.repair().moves()) {
        if (move.job().equals(job)) {
          tellMove(step, plan, move);
          detail("load", load(fleet));
          detail("bound", bound(plan.repair()));
          detail("check", check.description() + " (engine " + plan.engineVersion() + ")");
        }
      }
    }
  }

  private void tellEvent(DecidedEntry step) {
    Change change = step.entry().event().change();
    if (change instanceof Change.JobSet set && set.job().equals(job)) {
      String server = set.server();
      if (server != null && !server.equals(saidToBeOn.put(step.fleet(), server))) {
        tell(step, "reported on " + server);
      } else if (saidToBeOn.putIfAbsent(step.fleet(), "") == null) {
        tell(step, "created, without a server");
      }
    } else if (change instanceof Change.MoveCompleted done && done.job().equals(job)) {
      openPlan.remove(step.fleet(), done.plan());
      tell(step, "its move in plan " + done.plan() + " was reported completed");
    } else if (change instanceof Change.MoveFailed failed && failed.job().equals(job)) {
      openPlan.remove(step.fleet(), failed.plan());
      tell(step, "its move in plan " + failed.plan() + " was reported failed");
    }
  }

  private void tellMove(DecidedEntry step, Plan plan, Move move) {
    openPlan.put(step.fleet(), plan.id());
    saidToBeOn.put(step.fleet(), "");
    tell(
        step,
        "plan %s %s %s to %s in wave %s%s"
            .formatted(
                plan.id(),
                step.recorded().plans().contains(plan) ? "moves it" : "proposes to move it",
                move.from() == null ? "from nowhere" : "from " + move.from(),
                move.to(),
                move.wave(),
                move.stopWave() == null ? "" : ", after a stop in wave " + move.stopWave()));
    detail("event", describe(step.entry().event()) + ", journal offset " + step.offset());
    detail("cause", plan.cause().summary());
    List<Cause.Overload> overloads =
        plan.cause().overloads().stream()
            .filter(each -> each.server().equals(move.from()))
            .toList();
    if (move.from() != null) {
      detail(
          "overload",
          overloads.isEmpty()
              ? "the plan records none for " + move.from()
              : overloads.stream().map(JobStory::describe).collect(Collectors.joining("; ")));
    }
  }

  private String load(Fleet fleet) {
    Job held = fleet.job(job);
    return held == null || held.load().size() == 0 ? "not known" : ShownAmounts.of(held.load());
  }

  private static String bound(Repair repair) {
    return Tables.verdict(repair)
        + (repair.status() == Status.OPTIMAL ? " (lower bound " + repair.lowerBound() + ")" : "");
  }

  private static String describe(Cause.Overload overload) {
    return "%s had %s %s of %s"
        .formatted(
            overload.server(),
            overload.resource(),
            ShownAmounts.of(overload.resource(), overload.load()),
            ShownAmounts.of(overload.resource(), overload.capacity()));
  }

  private static String describe(Event event) {
    return event.change().type().wireName()
        + subject(event.change())
        + (event.id() == null ? "" : ", id " + event.id())
        + (event.time() == null ? "" : ", observed " + event.time());
  }

  private static String subject(Change change) {
    if (change instanceof Change.LoadChanged reading) {
      return " of " + reading.job() + " to " + ShownAmounts.of(reading.load());
    } else if (change instanceof Change.LoadsChanged scrape) {
      return " of " + Text.count(scrape.loads().size(), "job");
    } else if (change instanceof Change.ServerSet set) {
      return " of " + set.server() + (set.state() == null ? "" : " to " + set.state());
    } else if (change instanceof Change.ServerRemoved removed) {
      return " of " + removed.server();
    } else if (change instanceof Change.JobSet set) {
      return " of " + set.job();
    } else if (change instanceof Change.MoveFailed failed) {
      return " of " + failed.job();
    }
    return "";
  }

  private void tell(DecidedEntry step, String what) {
    found = true;
    lines.accept(step.entry().arrival() + "  " + step.fleet() + "  " + what);
  }

  private void detail(String name, String text) {
    lines.accept("  %-9s %s".formatted(name, text));
  }
}
