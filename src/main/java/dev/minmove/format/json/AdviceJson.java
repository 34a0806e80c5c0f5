package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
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
    out.writeBooleanField("proved", advice.proved());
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
    FieldWriter.object(out, InventoryFields.SERVER_TYPE_FORM.values(addition.type()));
    out.writeNumberField("count", addition.count());
    out.writeEndObject();
  }
}
