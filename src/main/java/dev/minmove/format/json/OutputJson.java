package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import java.io.IOException;

/** Plans and notices as JSON. Their Avro schemas have the same fields, and are filled from this. */
public final class OutputJson {
  private OutputJson() {}

  /** Writes a plan, with its repair's fields at the top level. */
  public static void write(JsonGenerator out, Plan plan) throws IOException {
    out.writeStartObject();
    out.writeStringField("id", plan.id());
    out.writeStringField("fleet", plan.fleet());
    out.writeStringField("time", plan.time().toString());
    out.writeStringField("expiresAt", plan.expiresAt().toString());
    out.writeStringField("supersedes", plan.supersedes());
    out.writeObjectFieldStart("cause");
    out.writeStringField("summary", plan.cause().summary());
    out.writeStringField("event", plan.cause().event().wireName());
    out.writeStringField("eventId", plan.cause().eventId());
    JsonOutput.list(out, "overloads", plan.cause().overloads(), OutputJson::writeOverload);
    out.writeEndObject();
    out.writeNumberField("journalOffset", plan.journalOffset());
    out.writeStringField("engineVersion", plan.engineVersion());
    RepairJson.writeFields(out, plan.repair(), plan.elapsedMillis());
    out.writeEndObject();
  }

  /** Writes a notice, leaving out the attachments that it does not have. */
  public static void write(JsonGenerator out, Notice notice) throws IOException {
    out.writeStartObject();
    out.writeStringField("fleet", notice.fleet());
    out.writeStringField("time", notice.time().toString());
    out.writeStringField("type", notice.type().name());
    out.writeStringField("message", notice.message());
    out.writeStringField("plan", notice.plan());
    JsonOutput.list(out, "servers", notice.servers(), JsonGenerator::writeString);
    JsonOutput.list(out, "jobs", notice.jobs(), JsonGenerator::writeString);
    out.writeNumberField("journalOffset", notice.journalOffset());
    out.writeStringField("engineVersion", notice.engineVersion());
    if (notice.proposal() != null) {
      out.writeFieldName("proposal");
      write(out, notice.proposal());
    }
    if (notice.scaleOut() != null) {
      out.writeFieldName("scaleOut");
      AdviceJson.write(out, notice.scaleOut());
    }
    if (notice.scaleIn() != null) {
      out.writeFieldName("scaleIn");
      AdviceJson.write(out, notice.scaleIn());
    }
    if (notice.searchCut() != null) {
      out.writeObjectFieldStart("searchCut");
      out.writeNumberField("search", notice.searchCut().search());
      out.writeNumberField("work", notice.searchCut().work());
      out.writeEndObject();
    }
    out.writeEndObject();
  }

  private static void writeOverload(JsonGenerator out, Cause.Overload overload) throws IOException {
    out.writeStartObject();
    out.writeStringField("server", overload.server());
    out.writeStringField("resource", overload.resource());
    JsonOutput.decimal(out, "load", overload.load());
    JsonOutput.decimal(out, "capacity", overload.capacity());
    out.writeEndObject();
  }

  /** Reads a plan. */
  public static Plan plan(JsonNode tree) {
    return OutputBinding.read(withRepair(tree), Plan.class);
  }

  /** Reads a notice. */
  public static Notice notice(JsonNode tree) {
    JsonNode proposal = tree.path("proposal");
    return OutputBinding.read(
        proposal.isObject() ? with(tree, "proposal", withRepair(proposal)) : tree, Notice.class);
  }

  /** A plan's object is its repair's too. */
  private static JsonNode withRepair(JsonNode plan) {
    return with(plan, "repair", plan);
  }

  private static JsonNode with(JsonNode tree, String field, JsonNode value) {
    return tree instanceof ObjectNode object
        ? object.objectNode().<ObjectNode>setAll(object).set(field, value)
        : tree;
  }
}
