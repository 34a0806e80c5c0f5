package dev.minmove.fleet.event;

import dev.minmove.solver.Resources;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds an event to those {@link Limits} and ranges that do not depend on its fleet's state. */
public final class EventCheck {
  private static final Duration SHORTEST = Duration.ofMillis(1);

  private final List<String> faults = new ArrayList<>(0);

  private EventCheck() {}

  /** Returns why an event cannot be applied, or nothing if it can. */
  public static Optional<String> findFault(Event event) {
    EventCheck check = new EventCheck();
    check.id("fleet", event.fleet());
    check.atMost("id", event.id(), Limits.MAX_ID_LENGTH);
    check.change(event.change());
    return check.first();
  }

  /** Returns which field of a patch is out of range, or nothing if none is. */
  public static Optional<String> findFault(PolicyPatch patch) {
    EventCheck check = new EventCheck();
    check.policy(Policy.DEFAULT.with(patch));
    return check.first();
  }

  private Optional<String> first() {
    return faults.isEmpty() ? Optional.empty() : Optional.of(faults.get(0));
  }

  private void change(Change change) {
    if (change instanceof Change.LoadChanged reading) {
      id("job", reading.job());
      resources("load", reading.load());
    } else if (change instanceof Change.LoadsChanged scrape) {
      scrape.loads().forEach(this::change);
    } else if (change instanceof Change.ServerSet set) {
      id("server", set.server());
      resources("capacity", set.capacity());
      labels("labels", set.labels());
    } else if (change instanceof Change.JobSet set) {
      id("job", set.job());
      id("server", set.server());
      resources("load", set.load());
      atMost("antiAffinity", set.antiAffinity(), Limits.MAX_ID_LENGTH);
      labels("requires", set.requires());
      atLeast("moveCost", set.moveCost(), 1);
    } else if (change instanceof Change.PolicySet set) {
      policy(Policy.DEFAULT.with(set.patch()));
    } else if (change instanceof Change.ServerRemoved removed) {
      id("server", removed.server());
    } else if (change instanceof Change.JobRemoved removed) {
      id("job", removed.job());
    } else if (change instanceof Change.MoveCompleted report) {
      report(report.plan(), report.job());
    } else if (change instanceof Change.MoveFailed report) {
      report(report.plan(), report.job());
    } else if (change instanceof Change.PlanApproved approval) {
      report(approval.plan(), null);
    } else if (change instanceof Change.PlanRejected rejection) {
      report(rejection.plan(), null);
    }
  }

  private void report(String plan, @Nullable String job) {
    atMost("plan", plan, Limits.MAX_PLAN_ID_LENGTH);
    id("job", job);
  }

  private void policy(Policy policy) {
    duration("timeLimit", policy.timeLimit(), SHORTEST, Limits.MAX_TIME_LIMIT);
    duration("holdFor", policy.holdFor(), Duration.ZERO, Limits.MAX_DURATION);
    duration("jobCooldown", policy.jobCooldown(), Duration.ZERO, Limits.MAX_DURATION);
    duration("planTimeout", policy.planTimeout(), SHORTEST, Limits.MAX_DURATION);
    duration("batchTimeout", policy.batchTimeout(), SHORTEST, Limits.MAX_DURATION);
    duration("silentAfter", policy.silentAfter(), Duration.ZERO, Limits.MAX_DURATION);
    duration("scaleInAfter", policy.scaleInAfter(), Duration.ZERO, Limits.MAX_DURATION);
    fraction("triggerAt", policy.triggerAt(), 0.001, 2);
    fraction("repairTo", policy.repairTo(), 0.001, 1);
    fraction("scaleInBelow", policy.scaleInBelow(), 0, 1);
    fraction("scaleInHeadroom", policy.scaleInHeadroom(), 0, 0.999);
    atLeast("maxMovesPerWave", policy.maxMovesPerWave(), 0);
    atLeast("maxMovesPerServer", policy.maxMovesPerServer(), 0);
    count("serverTypes", policy.serverTypes().size(), "entries", Limits.MAX_SERVER_TYPES);
    for (ServerType type : policy.serverTypes()) {
      id("a server type's name", type.name());
      resources("a server type's capacity", type.capacity());
      labels("a server type's labels", type.labels());
    }
  }

  private void id(String field, @Nullable String id) {
    if (id != null && id.isEmpty()) {
      faults.add(field + " is empty");
    }
    atMost(field, id, Limits.MAX_ID_LENGTH);
  }

  private void resources(String field, @Nullable Resources resources) {
    if (resources != null) {
      count(field, resources.size(), "resources", Limits.MAX_RESOURCES);
      for (int i = 0; i < resources.size(); i++) {
        atMost("a resource's name", resources.name(i), Limits.MAX_RESOURCE_NAME_LENGTH);
      }
    }
  }

  private void labels(String field, @Nullable Map<String, String> labels) {
    if (labels != null) {
      count(field, labels.size(), "entries", Limits.MAX_LABELS);
      int length = 0;
      for (Map.Entry<String, String> label : labels.entrySet()) {
        length += label.getKey().length() + label.getValue().length();
      }
      count(field, length, "characters", Limits.MAX_LABELS_LENGTH);
    }
  }

  private void atMost(String field, @Nullable String text, int limit) {
    if (text != null) {
      count(field, text.length(), "characters", limit);
    }
  }

  private void count(String field, int count, String unit, int limit) {
    if (count > limit) {
      faults.add(field + " has " + count + " " + unit + "; the limit is " + limit);
    }
  }

  private void atLeast(String field, @Nullable Integer value, int least) {
    if (value != null && value < least) {
      faults.add(field + " is " + value + "; it must be at least " + least);
    }
  }

  private void fraction(String field, double value, double least, double most) {
    if (!(value >= least && value <= most)) {
      faults.add(field + " is " + value + "; it must be a fraction from " + least + " to " + most);
    }
  }

  private void duration(String field, Duration value, Duration least, Duration most) {
    if (value.compareTo(least) < 0) {
      faults.add(field + " must be at least " + least.toMillis() + "ms");
    } else if (value.compareTo(most) > 0) {
      String limit = most.toDays() > 0 ? most.toDays() + "d" : most.toSeconds() + "s";
      faults.add(field + " must be at most " + limit);
    }
  }
}
