package dev.minmove.fleet.event;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.solver.Group;
import dev.minmove.solver.Resources;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Holds an event to those {@link Limits} and ranges that do not depend on its fleet's state. */
public final class EventCheck {
  private @Nullable String fault;

  private EventCheck() {}

  /** Returns why an event cannot be applied, or nothing if it can. */
  public static Optional<String> findFault(Event event) {
    EventCheck check = new EventCheck();
    if (event.change() instanceof Change.LoadChanged reading) {
      // Nearly every event is one of these, and is checked as cheaply as a reading in a scrape.
      check.all("", EventFields.envelope(event));
      check.reading(reading);
    } else {
      check.all("", EventFields.flatten(event));
    }
    if (check.fault == null && event.change() instanceof Change.GroupSet set) {
      try {
        var unused = set.applyTo(new Group(set.group()));
      } catch (IllegalArgumentException contradiction) {
        return Optional.ofNullable(contradiction.getMessage());
      }
    }
    return Optional.ofNullable(check.fault);
  }

  /** Returns which field of a patch is out of range, or nothing if none is. */
  public static Optional<String> findFault(PolicyPatch patch) {
    EventCheck check = new EventCheck();
    patch.values().forEach((field, value) -> check.value(field.name(), field, value));
    return Optional.ofNullable(check.fault);
  }

  private void all(String owner, FieldValues values) {
    for (int i = 0; i < values.size(); i++) {
      Field<?> field = values.field(i);
      value(owner.isEmpty() ? field.name() : owner + field.name(), field, values.value(i));
    }
  }

  private void value(String name, Field<?> field, Object value) {
    int most = (int) field.most();
    switch (field.type()) {
      case ID -> id(name, (String) value, most);
      case TEXT -> count(name, ((String) value).length(), "characters", most);
      case WHOLE -> atLeast(name, (Integer) value, (int) field.least());
      case LIMIT -> atLeast(name, (Integer) value, 0);
      case THRESHOLDS -> thresholds(name, (Thresholds) value, field);
      case FACTORS -> factors(name, (Resources) value);
      case NAMES -> {
        count(name, ((List<?>) value).size(), "entries", most);
        ((List<?>) value)
            .forEach(each -> id("an entry of " + name, (String) each, Limits.MAX_ID_LENGTH));
      }
      case LABEL_CHOICES -> labels(name, (Map<?, ?>) value, most, Limits.MAX_CHOICES_LENGTH);
      case FRACTION -> fraction(name, (Double) value, field);
      case DURATION -> duration(name, (Duration) value, field);
      case LOAD, CAPACITY -> resources(name, (Resources) value);
      case LABELS, LABEL_COUNTS -> labels(name, (Map<?, ?>) value, most, Limits.MAX_LABELS_LENGTH);
      case SCRAPE -> {
        for (Object each : (List<?>) value) {
          reading((Change.LoadChanged) each);
        }
      }
      case RECORDS -> {
        count(name, ((List<?>) value).size(), "entries", most);
        for (Object item : (List<?>) value) {
          all("a " + field.items().noun() + "'s ", field.items().values(item));
        }
      }
      case FLAG, TIME, CHOICE, TIME_OF_DAY, ZONE, DAYS -> {}
    }
  }

  private void reading(Change.LoadChanged reading) {
    id("job", reading.job(), Limits.MAX_ID_LENGTH);
    resources("load", reading.load());
  }

  private void refuse(String problem) {
    fault = fault == null ? problem : fault;
  }

  private void id(String name, String id, int most) {
    if (id.isEmpty()) {
      refuse(name + " is empty");
    }
    count(name, id.length(), "characters", most);
  }

  private void resources(String name, Resources resources) {
    count(name, resources.size(), "resources", Limits.MAX_RESOURCES);
    for (int i = 0; i < resources.size(); i++) {
      count(
          "a resource's name",
          resources.name(i).length(),
          "characters",
          Limits.MAX_RESOURCE_NAME_LENGTH);
    }
  }

  private void factors(String name, Resources factors) {
    resources(name, factors);
    for (int i = 0; i < factors.size(); i++) {
      if (factors.thousandths(i) == 0) {
        refuse(name + "." + factors.name(i) + " is 0; a factor must be at least 0.001");
      }
    }
  }

  private void thresholds(String name, Thresholds thresholds, Field<?> field) {
    fraction(name, thresholds.otherwise(), field);
    count(name, thresholds.byResource().size(), "resources", Limits.MAX_RESOURCES);
    thresholds
        .byResource()
        .forEach(
            (resource, fraction) -> {
              id("a resource's name", resource, Limits.MAX_RESOURCE_NAME_LENGTH);
              fraction(name + "." + resource, fraction, field);
            });
  }

  private void labels(String name, Map<?, ?> labels, int most, int longest) {
    count(name, labels.size(), "entries", most);
    int length = 0;
    for (Map.Entry<?, ?> label : labels.entrySet()) {
      length += label.getKey().toString().length() + label.getValue().toString().length();
    }
    count(name, length, "characters", longest);
  }

  private void count(String name, int count, String unit, int limit) {
    if (count > limit) {
      refuse(name + " has " + count + " " + unit + "; the limit is " + limit);
    }
  }

  private void atLeast(String name, int value, int least) {
    if (value < least) {
      refuse(name + " is " + value + "; it must be at least " + least);
    }
  }

  private void fraction(String name, double value, Field<?> field) {
    if (!(value >= field.least() && value <= field.most())) {
      refuse(
          name
              + " is "
              + value
              + "; it must be a fraction from "
              + field.least()
              + " to "
              + field.most());
    }
  }

  private void duration(String name, Duration value, Field<?> field) {
    Duration least = Duration.ofMillis((long) field.least());
    Duration most = Duration.ofMillis((long) field.most());
    if (value.compareTo(least) < 0) {
      refuse(name + " must be at least " + least.toMillis() + "ms");
    } else if (value.compareTo(most) > 0) {
      refuse(
          name
              + " must be at most "
              + (most.toDays() > 0 ? most.toDays() + "d" : most.toSeconds() + "s"));
    }
  }
}
