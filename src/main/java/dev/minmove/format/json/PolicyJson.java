package dev.minmove.format.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.fleet.event.PolicyPatch;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.format.InputException;
import dev.minmove.format.draft.PolicyDraft;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.DecimalMark;
import dev.minmove.format.value.Durations;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Resources;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The fields of a policy as JSON. They lie flat in a {@code PolicySet} event. */
public final class PolicyJson {
  static final List<String> NAMES =
      List.of(
          "execution",
          "approval",
          "timeLimit",
          "triggerAt",
          "repairTo",
          "holdFor",
          "jobCooldown",
          "planTimeout",
          "allowStops",
          "maxMovesPerWave",
          "maxMovesPerServer",
          "batchTimeout",
          "silentAfter",
          "serverTypes",
          "scaleInBelow",
          "scaleInAfter",
          "scaleInHeadroom");

  private static final Vocabulary<String> FIELDS =
      new Vocabulary<>("policy field", NAMES, name -> name);
  private static final Vocabulary<String> TYPE_FIELDS =
      Vocabulary.fields("name", "capacity", "labels");

  private PolicyJson() {}

  /** Reads settings such as {@code holdFor=5m}. The value of {@code serverTypes} is JSON. */
  public static PolicyPatch parse(Map<String, String> settings) {
    ObjectNode tree = JsonNodeFactory.instance.objectNode();
    settings.forEach(
        (name, value) -> {
          String field = FIELDS.parse(name);
          tree.set(
              field,
              field.equals("serverTypes")
                  ? Json.parse(value.getBytes(UTF_8))
                  : tree.textNode(value));
        });
    return read(tree);
  }

  /** Reads an object of policy fields. */
  public static PolicyPatch read(JsonNode tree) {
    JsonInput in = JsonInput.of(tree, new ResourcesDraft());
    return in.guard(
        () -> {
          in.next();
          in.expect(JsonToken.START_OBJECT, "an object of policy fields");
          PolicyDraft policy = new PolicyDraft();
          List<String> seen = new ArrayList<>();
          for (String field; (field = in.nextField(FIELDS, seen)) != null; ) {
            readField(in, field, policy);
          }
          return policy.build();
        });
  }

  static void readField(JsonInput in, String field, PolicyDraft policy) throws IOException {
    switch (field) {
      case "execution" -> policy.execution = Scalars.EXECUTIONS.parse(in.text());
      case "approval" -> policy.approval = in.flag();
      case "timeLimit" -> policy.timeLimit = Durations.parse(in.text());
      case "triggerAt" -> policy.triggerAt = Scalars.fraction(in.text());
      case "repairTo" -> policy.repairTo = Scalars.fraction(in.text());
      case "holdFor" -> policy.holdFor = Durations.parse(in.text());
      case "jobCooldown" -> policy.jobCooldown = Durations.parse(in.text());
      case "planTimeout" -> policy.planTimeout = Durations.parse(in.text());
      case "allowStops" -> policy.allowStops = in.flag();
      case "maxMovesPerWave" -> policy.maxMovesPerWave = limit(in.text());
      case "maxMovesPerServer" -> policy.maxMovesPerServer = limit(in.text());
      case "batchTimeout" -> policy.batchTimeout = Durations.parse(in.text());
      case "silentAfter" -> policy.silentAfter = Durations.parse(in.text());
      case "serverTypes" ->
          policy.serverTypes = in.list(InputLimits.MAX_ENTRIES, () -> serverType(in));
      case "scaleInBelow" -> policy.scaleInBelow = Scalars.fraction(in.text());
      case "scaleInAfter" -> policy.scaleInAfter = Durations.parse(in.text());
      case "scaleInHeadroom" -> policy.scaleInHeadroom = Scalars.fraction(in.text());
      default -> throw new IllegalArgumentException(field);
    }
  }

  private static int limit(String text) {
    return text.equalsIgnoreCase("none") ? 0 : Scalars.whole(text, 0, DecimalMark.PROBABLY_POINT);
  }

  static ServerType serverType(JsonInput in) throws IOException {
    in.expect(JsonToken.START_OBJECT, "a server type, an object with name and capacity,");
    String name = null;
    Resources capacity = null;
    Map<String, String> labels = Map.of();
    List<String> seen = new ArrayList<>();
    for (String field; (field = in.nextField(TYPE_FIELDS, seen)) != null; ) {
      switch (field) {
        case "name" -> name = in.id();
        case "capacity" -> capacity = in.unwrappedResources(Amount.CAPACITY);
        default -> labels = in.labels();
      }
    }
    if (name == null || capacity == null) {
      throw new InputException("a server type needs a name and a capacity");
    }
    return new ServerType(name, capacity, labels);
  }

  /** Writes an object of the fields that are set. */
  public static void write(JsonGenerator out, PolicyPatch policy) throws IOException {
    out.writeStartObject();
    writeFields(out, policy);
    out.writeEndObject();
  }

  static void writeFields(JsonGenerator out, PolicyPatch policy) throws IOException {
    JsonOutput.optional(out, "execution", policy.execution());
    JsonOutput.optional(out, "approval", policy.approval());
    JsonOutput.optional(out, "timeLimit", policy.timeLimit());
    JsonOutput.optional(out, "triggerAt", policy.triggerAt());
    JsonOutput.optional(out, "repairTo", policy.repairTo());
    JsonOutput.optional(out, "holdFor", policy.holdFor());
    JsonOutput.optional(out, "jobCooldown", policy.jobCooldown());
    JsonOutput.optional(out, "planTimeout", policy.planTimeout());
    JsonOutput.optional(out, "allowStops", policy.allowStops());
    JsonOutput.optional(out, "maxMovesPerWave", policy.maxMovesPerWave());
    JsonOutput.optional(out, "maxMovesPerServer", policy.maxMovesPerServer());
    JsonOutput.optional(out, "batchTimeout", policy.batchTimeout());
    JsonOutput.optional(out, "silentAfter", policy.silentAfter());
    if (policy.serverTypes() != null) {
      JsonOutput.list(out, "serverTypes", policy.serverTypes(), PolicyJson::writeServerType);
    }
    JsonOutput.optional(out, "scaleInBelow", policy.scaleInBelow());
    JsonOutput.optional(out, "scaleInAfter", policy.scaleInAfter());
    JsonOutput.optional(out, "scaleInHeadroom", policy.scaleInHeadroom());
  }

  static void writeServerType(JsonGenerator out, ServerType type) throws IOException {
    out.writeStartObject();
    out.writeStringField("name", type.name());
    JsonOutput.resources(out, "capacity", type.capacity());
    JsonOutput.labels(out, "labels", type.labels());
    out.writeEndObject();
  }
}
