package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Survival;
import dev.minmove.solver.Unresolved;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A repair as JSON. */
public final class RepairJson {
  private RepairJson() {}

  /** Writes a repair as an object. */
  public static void write(JsonGenerator out, Repair repair, @Nullable Double elapsedMillis)
      throws IOException {
    out.writeStartObject();
    writeFields(out, repair, elapsedMillis);
    out.writeEndObject();
  }

  /** Writes a repair's fields into an object that the caller has opened. */
  public static void writeFields(JsonGenerator out, Repair repair, @Nullable Double elapsedMillis)
      throws IOException {
    out.writeStringField("status", repair.status().name());
    out.writeNumberField("cost", repair.cost());
    out.writeNumberField("lowerBound", repair.lowerBound());
    out.writeNumberField("work", repair.work());
    if (elapsedMillis != null) {
      out.writeNumberField("elapsedMillis", elapsedMillis);
    }
    JsonOutput.list(out, "unresolved", repair.unresolved(), RepairJson::writeUnresolved);
    JsonOutput.list(out, "moves", repair.moves(), RepairJson::writeMove);
    if (!repair.relaxed().isEmpty()) {
      JsonOutput.list(out, "relaxed", repair.relaxed(), JsonGenerator::writeString);
    }
    if (repair.survival() != null) {
      out.writeFieldName("survival");
      write(out, repair.survival());
    }
  }

  /** Writes what is known about losses as an object. */
  public static void write(JsonGenerator out, Survival survival) throws IOException {
    out.writeStartObject();
    JsonOutput.list(out, "fails", survival.fails(), RepairJson::writeFailure);
    JsonOutput.list(out, "undecided", survival.undecided(), JsonGenerator::writeString);
    out.writeEndObject();
  }

  private static void writeFailure(JsonGenerator out, Survival.Failure failure) throws IOException {
    out.writeStartObject();
    out.writeStringField("domain", failure.domain());
    out.writeStringField("reason", failure.reason());
    out.writeEndObject();
  }

  private static void writeUnresolved(JsonGenerator out, Unresolved unresolved) throws IOException {
    out.writeStartObject();
    out.writeStringField("server", unresolved.server());
    out.writeStringField("job", unresolved.job());
    out.writeStringField("reason", unresolved.reason());
    out.writeEndObject();
  }

  private static void writeMove(JsonGenerator out, Move move) throws IOException {
    out.writeStartObject();
    out.writeStringField("job", move.job());
    out.writeStringField("from", move.from());
    out.writeStringField("to", move.to());
    out.writeNumberField("wave", move.wave());
    if (move.stopWave() == null) {
      out.writeNullField("stopWave");
    } else {
      out.writeNumberField("stopWave", move.stopWave());
    }
    out.writeEndObject();
  }

  /** Reads the repair in an object, which may be a plan. */
  public static Repair read(JsonNode tree) {
    return OutputBinding.read(tree, Repair.class);
  }
}
