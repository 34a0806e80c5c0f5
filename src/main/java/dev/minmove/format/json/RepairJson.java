package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.solver.Move;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Status;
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
    JsonOutput.optional(out, "elapsedMillis", elapsedMillis);
    JsonOutput.list(out, "unresolved", repair.unresolved(), RepairJson::writeUnresolved);
    JsonOutput.list(out, "moves", repair.moves(), RepairJson::writeMove);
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
    Fields repair = new Fields(tree);
    return new Repair(
        repair.constant("status", Status.values(), Status.UNKNOWN),
        repair.whole("cost"),
        repair.whole("lowerBound"),
        repair.whole("work"),
        repair.list(
            "moves",
            move ->
                new Move(
                    move.text("job"),
                    move.optional("from", move::text),
                    move.text("to"),
                    move.small("wave"),
                    move.optional("stopWave", move::small))),
        repair.list(
            "unresolved",
            left ->
                new Unresolved(
                    left.optional("server", left::text),
                    left.optional("job", left::text),
                    left.text("reason"))));
  }
}
