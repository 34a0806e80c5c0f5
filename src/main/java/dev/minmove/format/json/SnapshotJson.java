package dev.minmove.format.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonToken;
import dev.minmove.fleet.event.InventoryFields;
import dev.minmove.fleet.event.field.Form;
import dev.minmove.format.InputException;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** A snapshot as JSON. */
public final class SnapshotJson {
  private static final Vocabulary<String> FIELDS = Vocabulary.fields("servers", "jobs", "groups");

  private SnapshotJson() {}

  /** Reads an input that holds one snapshot and nothing else. */
  public static Problem read(JsonInput in) {
    return in.guard(
        () -> {
          in.next();
          in.expect(JsonToken.START_OBJECT, "a snapshot, an object with servers and jobs,");
          long line = in.line();
          ProblemDraft problem = new ProblemDraft();
          List<String> seen = new ArrayList<>();
          for (String field; (field = in.nextField(FIELDS, seen)) != null; ) {
            switch (field) {
              case "servers" -> records(in, InventoryFields.SERVER_FORM, problem::add);
              case "jobs" -> records(in, InventoryFields.JOB_FORM, problem::add);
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
          return problem.build();
        });
  }

  private interface Sink<R> {
    void add(R record, String source, long line);
  }

  private static <R> void records(JsonInput in, Form<R> form, Sink<R> sink) throws IOException {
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
