package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.event.ServerType;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.format.draft.ResourcesDraft;
import java.io.IOException;

/** Scaling advice as JSON. */
public final class AdviceJson {
  private AdviceJson() {}

  public static void write(JsonGenerator out, ScaleOut advice) throws IOException {
    out.writeStartObject();
    out.writeStringField("summary", advice.summary());
    JsonOutput.list(out, "shortages", advice.shortages(), AdviceJson::writeShortage);
    JsonOutput.list(out, "add", advice.add(), AdviceJson::writeAddition);
    out.writeBooleanField("verified", advice.verified());
    out.writeNumberField("cost", advice.cost());
    out.writeEndObject();
  }

  public static void write(JsonGenerator out, ScaleIn advice) throws IOException {
    out.writeStartObject();
    out.writeStringField("summary", advice.summary());
    JsonOutput.list(out, "servers", advice.servers(), JsonGenerator::writeString);
    out.writeNumberField("moves", advice.moves());
    out.writeNumberField("cost", advice.cost());
    out.writeEndObject();
  }

  private static void writeShortage(JsonGenerator out, ScaleOut.Shortage shortage)
      throws IOException {
    out.writeStartObject();
    out.writeStringField("resource", shortage.resource());
    JsonOutput.decimal(out, "amount", shortage.amount());
    out.writeEndObject();
  }

  private static void writeAddition(JsonGenerator out, ScaleOut.Addition addition)
      throws IOException {
    out.writeStartObject();
    out.writeFieldName("type");
    PolicyJson.writeServerType(out, addition.type());
    out.writeNumberField("count", addition.count());
    out.writeEndObject();
  }

  static ScaleOut scaleOut(Fields advice) {
    return new ScaleOut(
        advice.list(
            "shortages",
            each -> new ScaleOut.Shortage(each.text("resource"), each.decimal("amount"))),
        advice.list(
            "add",
            each -> new ScaleOut.Addition(serverType(each.node("type")), each.small("count"))),
        advice.node("verified").asBoolean(),
        advice.whole("cost"),
        advice.text("summary"));
  }

  static ScaleIn scaleIn(Fields advice) {
    return new ScaleIn(
        advice.texts("servers"),
        advice.small("moves"),
        advice.whole("cost"),
        advice.text("summary"));
  }

  private static ServerType serverType(JsonNode tree) {
    JsonInput in = JsonInput.of(tree, new ResourcesDraft());
    return in.guard(
        () -> {
          in.next();
          return PolicyJson.serverType(in);
        });
  }
}
