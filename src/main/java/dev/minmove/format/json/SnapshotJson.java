package dev.minmove.format.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonToken;
import dev.minmove.format.InputException;
import dev.minmove.format.Text;
import dev.minmove.format.draft.ProblemDraft;
import dev.minmove.format.value.Amount;
import dev.minmove.format.value.InputLimits;
import dev.minmove.format.value.Scalars;
import dev.minmove.format.value.Vocabulary;
import dev.minmove.solver.Job;
import dev.minmove.solver.Problem;
import dev.minmove.solver.Resources;
import dev.minmove.solver.Server;
import dev.minmove.solver.ServerState;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A snapshot as JSON. */
public final class SnapshotJson {
  private static final Vocabulary<String> FIELDS = Vocabulary.fields("servers", "jobs");
  private static final Vocabulary<String> SERVER_FIELDS =
      Vocabulary.fields("id", "capacity", "state", "labels");
  private static final Vocabulary<String> JOB_FIELDS =
      Vocabulary.fields("id", "load", "server", "pinned", "moveCost", "antiAffinity", "requires");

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
            boolean servers = field.equals("servers");
            in.list(InputLimits.MAX_ITEMS, () -> servers ? server(in, problem) : job(in, problem));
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

  private static Server server(JsonInput in, ProblemDraft problem) throws IOException {
    in.expect(JsonToken.START_OBJECT, "a server, an object with id and capacity,");
    long line = in.line();
    String id = null;
    Resources capacity = null;
    ServerState state = ServerState.ACTIVE;
    Map<String, String> labels = Map.of();
    List<String> seen = new ArrayList<>();
    for (String field; (field = in.nextField(SERVER_FIELDS, seen)) != null; ) {
      switch (field) {
        case "id" -> id = in.id();
        case "capacity" -> capacity = in.resources(Amount.CAPACITY);
        case "state" -> state = Scalars.STATES.parse(in.text());
        default -> labels = in.labels();
      }
    }
    if (id == null || capacity == null) {
      throw missing(in, line, "server", id, "capacity");
    }
    Server server = new Server(id, capacity, state, labels);
    problem.add(server, in.source(), line);
    return server;
  }

  private static Job job(JsonInput in, ProblemDraft problem) throws IOException {
    in.expect(JsonToken.START_OBJECT, "a job, an object with id and load,");
    long line = in.line();
    String id = null;
    Resources load = null;
    String server = null;
    boolean pinned = false;
    int moveCost = 1;
    String group = "";
    Map<String, String> requires = Map.of();
    List<String> seen = new ArrayList<>();
    for (String field; (field = in.nextField(JOB_FIELDS, seen)) != null; ) {
      switch (field) {
        case "id" -> id = in.id();
        case "load" -> load = in.resources(Amount.LOAD);
        case "server" -> server = in.id();
        case "pinned" -> pinned = in.flag();
        case "moveCost" -> moveCost = in.whole(1);
        case "antiAffinity" -> group = in.text();
        default -> requires = in.labels();
      }
    }
    if (id == null || load == null) {
      throw missing(in, line, "job", id, "load");
    }
    Job job = new Job(id, load, server, pinned, moveCost, group.isEmpty() ? null : group, requires);
    problem.add(job, in.source(), line);
    return job;
  }

  private static InputException missing(
      JsonInput in, long line, String kind, @Nullable String id, String amounts) {
    return id == null
        ? in.fault(line, "id", "is missing; every " + kind + " needs one")
        : in.fault(
            line,
            amounts,
            "is missing from "
                + kind
                + " "
                + Text.quote(id)
                + "; give a number, or one for each resource");
  }

  /** Writes a snapshot, leaving out the fields that have their default. */
  public static void write(JsonGenerator out, Problem problem) throws IOException {
    out.writeStartObject();
    JsonOutput.list(out, "servers", problem.servers(), SnapshotJson::writeServer);
    JsonOutput.list(out, "jobs", problem.jobs(), SnapshotJson::writeJob);
    out.writeEndObject();
  }

  private static void writeServer(JsonGenerator out, Server server) throws IOException {
    out.writeStartObject();
    out.writeStringField("id", server.id());
    JsonOutput.resources(out, "capacity", server.capacity());
    JsonOutput.optional(out, "state", server.state() == ServerState.ACTIVE ? null : server.state());
    JsonOutput.labels(out, "labels", server.labels().isEmpty() ? null : server.labels());
    out.writeEndObject();
  }

  private static void writeJob(JsonGenerator out, Job job) throws IOException {
    out.writeStartObject();
    out.writeStringField("id", job.id());
    JsonOutput.resources(out, "load", job.load());
    JsonOutput.optional(out, "server", job.server());
    JsonOutput.optional(out, "pinned", job.pinned() ? true : null);
    JsonOutput.optional(out, "moveCost", job.moveCost() == 1 ? null : job.moveCost());
    JsonOutput.optional(out, "antiAffinity", job.antiAffinity());
    JsonOutput.labels(out, "requires", job.requires().isEmpty() ? null : job.requires());
    out.writeEndObject();
  }
}
