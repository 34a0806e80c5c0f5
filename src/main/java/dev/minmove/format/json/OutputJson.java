package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.output.Cause;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.NoticeType;
import dev.minmove.fleet.output.Plan;
import dev.minmove.fleet.output.SearchCut;
import dev.minmove.format.value.Scalars;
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
    Fields plan = new Fields(tree);
    return new Plan(
        plan.text("id"),
        plan.text("fleet"),
        plan.time("time"),
        plan.time("expiresAt"),
        plan.optional("supersedes", plan::text),
        cause(plan.object("cause")),
        plan.whole("journalOffset"),
        plan.text("engineVersion"),
        RepairJson.read(tree),
        plan.optional("elapsedMillis", field -> plan.decimal(field).doubleValue()));
  }

  /** Reads a notice. */
  public static Notice notice(JsonNode tree) {
    Fields notice = new Fields(tree);
    return new Notice(
        notice.text("fleet"),
        notice.time("time"),
        notice.whole("journalOffset"),
        notice.text("engineVersion"),
        notice.constant("type", NoticeType.values(), NoticeType.OTHER),
        notice.text("message"),
        notice.optional("plan", notice::text),
        notice.texts("servers"),
        notice.texts("jobs"),
        notice.optional("proposal", field -> plan(notice.node(field))),
        notice.optional("scaleOut", field -> AdviceJson.scaleOut(notice.object(field))),
        notice.optional("scaleIn", field -> AdviceJson.scaleIn(notice.object(field))),
        notice.optional("searchCut", field -> searchCut(notice.object(field))));
  }

  private static Cause cause(Fields cause) {
    return new Cause(
        cause.text("summary"),
        Scalars.EVENT_TYPES.parse(cause.text("event")),
        cause.optional("eventId", cause::text),
        cause.list(
            "overloads",
            each ->
                new Cause.Overload(
                    each.text("server"),
                    each.text("resource"),
                    each.decimal("load"),
                    each.decimal("capacity"))));
  }

  private static SearchCut searchCut(Fields cut) {
    return new SearchCut(cut.small("search"), cut.whole("work"));
  }
}
