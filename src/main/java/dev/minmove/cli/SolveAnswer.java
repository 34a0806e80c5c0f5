package dev.minmove.cli;

import dev.minmove.fleet.output.ScaleIn;
import dev.minmove.fleet.output.ScaleOut;
import dev.minmove.format.Text;
import dev.minmove.format.file.SnapshotFiles;
import dev.minmove.format.json.AdviceJson;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.RepairJson;
import dev.minmove.format.table.Tables;
import dev.minmove.solver.Repair;
import dev.minmove.solver.Survival;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What {@code solve} prints for one snapshot. */
record SolveAnswer(
    Repair repair, double elapsedMillis, @Nullable ScaleOut scaleOut, @Nullable ScaleIn scaleIn) {
  String json() {
    return Json.text(
            out -> {
              out.writeStartObject();
              RepairJson.writeFields(out, repair, elapsedMillis);
              if (scaleOut != null) {
                out.writeFieldName("scaleOut");
                AdviceJson.write(out, scaleOut);
              }
              if (scaleIn != null) {
                out.writeFieldName("scaleIn");
                AdviceJson.write(out, scaleIn);
              }
              out.writeEndObject();
            })
        + "\n";
  }

  /**
   * Returns the answer for a person.
   *
   * @param survive the label that was asked about, or null
   */
  String table(SnapshotFiles.Named snapshot, @Nullable String survive, boolean scaleInWasAsked) {
    Survival survival = repair.survival();
    String text =
        String.format(Locale.ROOT, "%s (%.1f ms)\n", Text.printable(snapshot.name()), elapsedMillis)
            + Tables.repair(repair, snapshot.problem())
            + (survival == null || survive == null ? "" : Tables.survival(survival, survive));
    if (scaleOut != null) {
      return text + "Scale out: " + Text.printable(scaleOut.summary()) + "\n";
    }
    if (scaleInWasAsked) {
      String advice =
          scaleIn == null ? "no server was found that can be emptied" : scaleIn.summary();
      return text + "Scale in: " + Text.printable(advice) + "\n";
    }
    return text;
  }
}
