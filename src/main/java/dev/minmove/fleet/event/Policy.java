package dev.minmove.fleet.event;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.solver.SolveOptions;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a fleet is repaired. A field is a constant here, its place in FIELDS, and an accessor. */
public final class Policy {
  private static final Duration SHORTEST = Duration.ofMillis(1);

  private static final Field<ExecutionMode> EXECUTION =
      new Field<ExecutionMode>("execution", ValueType.CHOICE, "When a planned move counts as made.")
          .among(ExecutionMode.values())
          .byDefault(ExecutionMode.CONFIRMED);
  private static final Field<Boolean> APPROVAL =
      flag("approval", false, "Whether a plan waits for PlanApproved.");
  private static final Field<Duration> TIME_LIMIT =
      duration("timeLimit", Duration.ofMillis(500), "For all the searches of one event.")
          .within(SHORTEST, Limits.MAX_TIME_LIMIT);
  private static final Field<Thresholds> TRIGGER_AT =
      thresholds("triggerAt", "Repair a server above this fraction of its capacity.")
          .within(0.001, 2);
  private static final Field<Thresholds> REPAIR_TO =
      thresholds("repairTo", "Repair it down to this, or to capacity if that cannot be had.")
          .within(0.001, 1);
  private static final Field<Duration> HOLD_FOR =
      duration("holdFor", Duration.ZERO, "An overload must last this long before it is repaired.");
  private static final Field<Duration> JOB_COOLDOWN =
      duration(
          "jobCooldown",
          Duration.ZERO,
          "A moved job rests this long, unless nothing else repairs.");
  private static final Field<Duration> PLAN_TIMEOUT =
      duration(
              "planTimeout",
              Duration.ofMinutes(15),
              "A plan without progress for this long expires.")
          .within(SHORTEST, Limits.MAX_DURATION);
  private static final Field<Boolean> ALLOW_STOPS =
      flag("allowStops", true, "Whether a plan may stop a job to make room.");
  private static final Field<Integer> MAX_MOVES_PER_WAVE =
      limit("maxMovesPerWave", "How many moves may run at once; 0 for no limit.");
  private static final Field<Integer> MAX_MOVES_PER_SERVER =
      limit("maxMovesPerServer", "How many may leave or enter one server at once; 0 for no limit.");
  private static final Field<Duration> BATCH_TIMEOUT =
      duration(
              "batchTimeout",
              Duration.ofMinutes(1),
              "A batch without an event for this long is ended.")
          .within(SHORTEST, Limits.MAX_DURATION);
  private static final Field<Duration> SILENT_AFTER =
      duration(
          "silentAfter",
          Duration.ofMinutes(30),
          "A job without a reading for this long is silent; 0s for never.");
  private static final Field<List<ServerType>> SERVER_TYPES =
      new Field<List<ServerType>>(
              "serverTypes",
              ValueType.RECORDS,
              "What advice may add; empty for the sizes in the fleet.")
          .of(InventoryFields.SERVER_TYPE_FORM)
          .atMost(Limits.MAX_SERVER_TYPES)
          .byDefault(List.of());
  private static final Field<Double> SCALE_IN_BELOW =
      fraction("scaleInBelow", 0, "Advise scaling in under this fraction of capacity; 0 for never.")
          .within(0, 1);
  private static final Field<Duration> SCALE_IN_AFTER =
      duration("scaleInAfter", Duration.ofMinutes(30), "How long the fleet must stay under it.");
  private static final Field<Double> SCALE_IN_HEADROOM =
      fraction(
              "scaleInHeadroom",
              0.2,
              "The fraction that must stay free on the servers that remain.")
          .within(0, 0.999);

  private static final Field<List<QuietHours>> QUIET_HOURS =
      new Field<List<QuietHours>>(
              "quietHours",
              ValueType.RECORDS,
              "When no plan starts, but for DOWN servers and jobs with no place.")
          .of(QuietHours.FORM)
          .atMost(Limits.MAX_QUIET_HOURS)
          .byDefault(List.of());
  private static final Field<String> SURVIVE =
      InventoryFields.text(
          "survive",
          "server, or a label such as rack: watch whether any one could be lost. Empty for no watch.");

  public static final List<Field<?>> FIELDS =
      List.of(
          EXECUTION,
          APPROVAL,
          TIME_LIMIT,
          TRIGGER_AT,
          REPAIR_TO,
          HOLD_FOR,
          JOB_COOLDOWN,
          PLAN_TIMEOUT,
          ALLOW_STOPS,
          MAX_MOVES_PER_WAVE,
          MAX_MOVES_PER_SERVER,
          BATCH_TIMEOUT,
          SILENT_AFTER,
          SERVER_TYPES,
          SCALE_IN_BELOW,
          SCALE_IN_AFTER,
          SCALE_IN_HEADROOM,
          QUIET_HOURS,
          SURVIVE);

  /** The policy of a fleet that has been given none. */
  public static final Policy DEFAULT = new Policy(new FieldValues());

  private final PolicyPatch all;

  private Policy(FieldValues given) {
    for (Field<?> field : FIELDS) {
      given.put(field, given.get(field) == null ? field.fallback() : null);
    }
    all = PolicyPatch.of(given);
  }

  private static Field<Boolean> flag(String name, boolean fallback, String description) {
    return new Field<Boolean>(name, ValueType.FLAG, description).byDefault(fallback);
  }

  private static Field<Integer> limit(String name, String description) {
    return new Field<Integer>(name, ValueType.LIMIT, description).byDefault(0);
  }

  private static Field<Double> fraction(String name, double fallback, String description) {
    return new Field<Double>(name, ValueType.FRACTION, description).byDefault(fallback);
  }

  private static Field<Thresholds> thresholds(String name, String description) {
    return new Field<Thresholds>(name, ValueType.THRESHOLDS, description)
        .byDefault(Thresholds.all(1));
  }

  private static Field<Duration> duration(String name, Duration fallback, String description) {
    return new Field<Duration>(name, ValueType.DURATION, description)
        .within(Duration.ZERO, Limits.MAX_DURATION)
        .byDefault(fallback);
  }

  @SuppressWarnings("unchecked") // Readers make each value from the type of its field.
  private <T> T get(Field<T> field) {
    return (T) requireNonNull(all.values().get(field));
  }

  public ExecutionMode execution() {
    return get(EXECUTION);
  }

  public boolean approval() {
    return get(APPROVAL);
  }

  public Duration timeLimit() {
    return get(TIME_LIMIT);
  }

  public Thresholds triggerAt() {
    return get(TRIGGER_AT);
  }

  public Thresholds repairTo() {
    return get(REPAIR_TO);
  }

  public Duration holdFor() {
    return get(HOLD_FOR);
  }

  public Duration jobCooldown() {
    return get(JOB_COOLDOWN);
  }

  public Duration planTimeout() {
    return get(PLAN_TIMEOUT);
  }

  public boolean allowStops() {
    return get(ALLOW_STOPS);
  }

  public int maxMovesPerWave() {
    return get(MAX_MOVES_PER_WAVE);
  }

  public int maxMovesPerServer() {
    return get(MAX_MOVES_PER_SERVER);
  }

  public Duration batchTimeout() {
    return get(BATCH_TIMEOUT);
  }

  public Duration silentAfter() {
    return get(SILENT_AFTER);
  }

  public List<ServerType> serverTypes() {
    return get(SERVER_TYPES);
  }

  public double scaleInBelow() {
    return get(SCALE_IN_BELOW);
  }

  public Duration scaleInAfter() {
    return get(SCALE_IN_AFTER);
  }

  public double scaleInHeadroom() {
    return get(SCALE_IN_HEADROOM);
  }

  public List<QuietHours> quietHours() {
    return get(QUIET_HOURS);
  }

  /** Returns the label of which the fleet should be able to lose any one value, or null. */
  public @Nullable String survive() {
    return get(SURVIVE).isEmpty() ? null : get(SURVIVE);
  }

  /** Returns this policy with the fields that a patch names replaced. */
  public Policy with(PolicyPatch patch) {
    FieldValues values = new FieldValues();
    all.values().forEach(values::put);
    patch.values().forEach(values::put);
    return new Policy(values);
  }

  /** Returns the patch that names every field. */
  public PolicyPatch asPatch() {
    return all;
  }

  /** Returns what this policy asks of a search that has the whole time limit. */
  public SolveOptions solveOptions() {
    return SolveOptions.within(timeLimit())
        .withAllowStops(allowStops())
        .withConcurrency(orUnlimited(maxMovesPerWave()), orUnlimited(maxMovesPerServer()));
  }

  private static int orUnlimited(int limit) {
    return limit == 0 ? SolveOptions.UNLIMITED : limit;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Policy that && all.equals(that.all);
  }

  @Override
  public int hashCode() {
    return all.hashCode();
  }

  @Override
  public String toString() {
    return all.values().toString();
  }
}
