package dev.minmove.fleet.event;

import static java.util.Objects.requireNonNull;

import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.fleet.event.field.ValueType;
import dev.minmove.solver.Group;
import dev.minmove.solver.Job;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The fields of servers, jobs and groups, which are the same in snapshots and in events. */
public final class InventoryFields {
  public static final Field<String> ID = id("id", "Unique among its kind.");
  public static final Field<String> SERVER = id("server", "The server; of a job, where it runs.");
  public static final Field<String> JOB = id("job", "The job.");
  public static final Field<String> GROUP = id("group", "The group.");
  public static final Field<String> NAME = text("name", "Shown beside the id; decides nothing.");

  /** Only in snapshots. An event removes a job that has stopped. */
  public static final Field<String> JOB_STATE =
      text("state", "running or stopped. A stopped job is left out.")
          .alsoHeaded("status", "powerState");

  public static final Field<Resources> CAPACITY =
      new Field<>("capacity", ValueType.CAPACITY, "From resource to the amount that it has.");
  public static final Field<Resources> LOAD =
      new Field<>("load", ValueType.LOAD, "From resource to the absolute amount that it needs.");

  public static final Field<Map<String, String>> LABELS =
      labels("labels", "What rules know of the server.").alsoHeaded("label");
  public static final Field<Map<String, String>> REQUIRES =
      labels("requires", "Labels that its server must have.");
  public static final Field<List<String>> GROUPS =
      names("groups", Limits.MAX_GROUPS_PER_JOB, "The ids of the groups that it is in.");

  /** Those of a server, but for its id. */
  static final List<Field<?>> OF_SERVERS =
      List.of(
          CAPACITY,
          new Field<ServerState>("state", ValueType.CHOICE, "Whether it keeps and takes jobs.")
              .among(ServerState.values())
              .byDefault(ServerState.ACTIVE)
              .alsoSpelt(
                  ServerState.ACTIVE, "online", "running", "up", "ready", "connected", "poweredOn")
              .alsoSpelt(ServerState.DRAINING, "maintenance")
              .alsoSpelt(ServerState.DOWN, "offline", "stopped", "poweredOff")
              .alsoHeaded("status", "powerState"),
          LABELS,
          new Field<Resources>(
                  "reserved", ValueType.LOAD, "Amounts kept for the host, taken off its capacity.")
              .byDefault(Resources.NONE),
          new Field<Resources>(
                  "overcommit",
                  ValueType.FACTORS,
                  "A factor for each resource, applied to what is left.")
              .byDefault(Resources.NONE),
          names("taints", Limits.MAX_TAINTS, "A job enters only if it tolerates them all.")
              .alsoHeaded("taint"),
          NAME);

  /** Those of a job, but for its id and server. */
  static final List<Field<?>> OF_JOBS =
      List.of(
          LOAD,
          flag("pinned", "Whether it must stay on its server."),
          new Field<Integer>("moveCost", ValueType.WHOLE, "What one move of it costs.")
              .within(1, Integer.MAX_VALUE)
              .byDefault(1),
          text("antiAffinity", "Jobs with the same value never share a server."),
          REQUIRES,
          names("tolerates", Limits.MAX_TAINTS, "The taints that do not keep it out.")
              .alsoHeaded("tolerations"),
          choices("requiresAny", "For each label, values of which its server must have one."),
          choices("forbids", "For each label, values that its server must not have."),
          new Field<MigrationSetting>(
                  "migration",
                  ValueType.CHOICE,
                  "LIVE: never stopped. RESTART: always stopped to move. ANY: either.")
              .among(MigrationSetting.values())
              .clearedBy(MigrationSetting.ANY),
          new Field<Integer>(
                  "priority",
                  ValueType.WHOLE,
                  "Where not all jobs can have a place, the higher come first.")
              .within(Integer.MIN_VALUE, Integer.MAX_VALUE)
              .byDefault(0),
          GROUPS,
          NAME);

  /** Those of a group, but for its id. */
  static final List<Field<?>> OF_GROUPS =
      List.of(
          new Field<Map<String, Integer>>(
                  "maxPer",
                  ValueType.LABEL_COUNTS,
                  "At most so many members on one server, or for each value of a label.")
              .atMost(Limits.MAX_LABELS)
              .byDefault(Map.of()),
          flag("together", "Whether all members share a server, and move in one wave."),
          new Field<Integer>(
                  "maxMoving",
                  ValueType.LIMIT,
                  "At most so many members move or are stopped in one wave; none for no limit.")
              .within(1, Integer.MAX_VALUE)
              .clearedBy(0),
          flag("soft", "Whether maxPer and together yield where no full repair keeps them."));

  public static final Form<Server> SERVER_FORM =
      new Form<>(Server.class, "server", 2, join(List.of(ID), OF_SERVERS));
  public static final Form<Job> JOB_FORM =
      new Form<>(Job.class, "job", 2, join(List.of(ID, SERVER), OF_JOBS));

  /** Those of a job as a snapshot lists it. */
  public static final List<Field<?>> OF_LISTED_JOBS = join(JOB_FORM.fields(), List.of(JOB_STATE));

  public static final Form<Group> GROUP_FORM =
      new Form<>(Group.class, "group", 1, join(List.of(ID), OF_GROUPS));
  public static final Form<ServerType> SERVER_TYPE_FORM =
      new Form<>(
          ServerType.class,
          "server type",
          2,
          join(List.of(id("name", "What advice calls it.")), OF_SERVERS));

  private InventoryFields() {}

  /** Returns the change of this type that sets every field of a whole record. */
  static Change setting(EventType type, Form<?> form, Object whole) {
    Form<? extends Change> change = EventFields.form(type);
    FieldValues values = new FieldValues();
    for (Field<?> field : form.fields()) {
      values.put(field, field.fallback());
    }
    form.putInto(values, whole);
    return change.patch(values.put(change.fields().get(0), values.get(ID)));
  }

  /** Returns a whole record with the fields that a change names. Its load or capacity is merged. */
  static <R> R apply(Change change, Form<R> form, R before) {
    FieldValues values = form.values(before);
    Field<Resources> merged = change instanceof Change.JobSet ? LOAD : CAPACITY;
    Resources earlier = values.get(merged);
    EventFields.form(change.type()).putInto(values, change);
    if (earlier != null) {
      values.put(merged, earlier.updatedBy(requireNonNull(values.get(merged))));
    }
    return form.whole(values);
  }

  @SafeVarargs
  static List<Field<?>> join(List<Field<?>>... lists) {
    Set<Field<?>> all = new LinkedHashSet<>();
    for (List<Field<?>> list : lists) {
      all.addAll(list);
    }
    return List.copyOf(all);
  }

  static Field<String> id(String name, String description) {
    return new Field<String>(name, ValueType.ID, description).atMost(Limits.MAX_ID_LENGTH);
  }

  static Field<String> text(String name, String description) {
    return new Field<String>(name, ValueType.TEXT, description)
        .atMost(Limits.MAX_ID_LENGTH)
        .clearedBy("");
  }

  private static Field<Map<String, String>> labels(String name, String description) {
    return new Field<Map<String, String>>(name, ValueType.LABELS, description)
        .atMost(Limits.MAX_LABELS)
        .byDefault(Map.of());
  }

  private static Field<Boolean> flag(String name, String description) {
    return new Field<Boolean>(name, ValueType.FLAG, description).byDefault(false);
  }

  private static Field<List<String>> names(String name, int most, String description) {
    return new Field<List<String>>(name, ValueType.NAMES, description)
        .atMost(most)
        .byDefault(List.of());
  }

  private static Field<Map<String, List<String>>> choices(String name, String description) {
    return new Field<Map<String, List<String>>>(name, ValueType.LABEL_CHOICES, description)
        .atMost(Limits.MAX_LABELS)
        .byDefault(Map.of());
  }
}
