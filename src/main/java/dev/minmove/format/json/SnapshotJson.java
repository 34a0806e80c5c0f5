package dev.minmove.format.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonToken;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.field.Field;
import dev.minmove.fleet.event.field.FieldValues;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.text.InputOptions;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.JobStates;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A snapshot as JSON. */
public final class SnapshotJson {
  private static final Vocabulary<String> FIELDS = Vocabulary.fields("servers", "jobs", "groups");

  private static final Vocabulary<Field<?>> JOB_FIELDS =
      FieldReader.namesInFiles(InventoryFields.OF_LISTED_JOBS);

  private SnapshotJson() {}

  /** Reads an input that holds one snapshot and nothing else. */
  public static Problem read(JsonInput in, InputOptions options) {
    return in.guard(
        () -> {
          in.next();
          in.expect(JsonToken.START_OBJECT, "a snapshot, an object with servers and jobs,");
          long line = in.line();
          ProblemDraft problem = new ProblemDraft(requireNonNull(in.source()), options);
          List<String> seen = new ArrayList<>();
          for (String field; (field = in.nextField(FIELDS, seen)) != null; ) {
            switch (field) {
              case "servers" -> records(in, InventoryFields.SERVER_FORM, problem::add);
              case "jobs" -> in.list(InputLimits.MAX_ITEMS, () -> job(in, problem));
              default -> records(in, InventoryFields.GROUP_FORM, problem::add);
            }
          }
          for (String field : List.of("servers", "jobs")) {
            if (!seen.contains(field)) {
              throw in.fault(line, field, "is missing; a snapshot lists servers and jobs");
            }
          }
          if (in.next() != null) {
            throw new InputException("more follows the snapshot; put each in a file of its own");
          }
          problem.selectResources();
          Problem built = problem.build();
          problem.warnOfDoubts(problem.unitMismatches());
          return built;
        });
  }

  /** Returns whether the job at the cursor takes room. */
  private static boolean job(JsonInput in, ProblemDraft problem) throws IOException {
    long line = in.line();
    FieldValues values = FieldReader.fields(in, InventoryFields.JOB_FORM, JOB_FIELDS);
    String state = values.get(InventoryFields.JOB_STATE);
    String id = values.get(InventoryFields.ID);
    if (state != null && !JobStates.isKnown(state)) {
      throw in.fault(
          line, "state", Text.quote(state) + " is no state of a job; write running or stopped");
    }
    if (state != null && id != null && JobStates.isStopped(state)) {
      problem.leaveOutStopped(id);
      return false;
    }
    problem.add(
        FieldReader.whole(in, line, InventoryFields.JOB_FORM, values),
        requireNonNull(in.source()),
        line);
    return true;
  }

  private interface SnapshotSink<R> {
    void add(R record, String source, long line);
  }

  private static <R> void records(JsonInput in, Form<R> form, SnapshotSink<R> sink)
      throws IOException {
    in.list(
        InputLimits.MAX_ITEMS,
        () -> {
          long line = in.line();
          R record = FieldReader.record(in, form);
          sink.add(record, requireNonNull(in.source()), line);
          return record;
        });
  }

  /** Writes a snapshot, leaving out the fields that have their default. */
  public static void write(JsonGenerator out, Problem problem) throws IOException {
    out.writeStartObject();
    write(out, "servers", InventoryFields.SERVER_FORM, problem.servers());
    write(out, "jobs", InventoryFields.JOB_FORM, problem.jobs());
    if (!problem.groups().isEmpty()) {
      write(out, "groups", InventoryFields.GROUP_FORM, problem.groups());
    }
    out.writeEndObject();
  }

  private static <R> void write(JsonGenerator out, String field, Form<R> form, List<R> records)
      throws IOException {
    out.writeArrayFieldStart(field);
    for (R record : records) {
      FieldWriter.record(out, form, record);
    }
    out.writeEndArray();
  }
}
