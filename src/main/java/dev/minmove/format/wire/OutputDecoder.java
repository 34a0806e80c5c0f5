package dev.minmove.format.wire;

import com.fasterxml.jackson.databind.JsonNode;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import dev.minmove.format.registry.SchemaRegistry;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the values of the plans and notices topics, in any {@link Encoding}, and joins their parts.
 * Give it each partition's records in order, from one thread.
 */
public final class OutputDecoder {
  private final Frames frames;
  private final Parts plans = new Parts();
  private final Parts notices = new Parts();

  public OutputDecoder(@Nullable SchemaRegistry registry) {
    frames = new Frames(registry);
  }

  /** Returns the plan that this record completes, or throws an {@link InputException}. */
  public Optional<Plan> plan(byte[] value) {
    return plans.join(tree(value, Schemas.PLAN)).map(CauseStandIn::remove).map(OutputJson::plan);
  }

  /** Returns the notice that this record completes, or throws an {@link InputException}. */
  public Optional<Notice> notice(byte[] value) {
    return notices
        .join(tree(value, Schemas.NOTICE))
        .map(CauseStandIn::remove)
        .map(OutputJson::notice);
  }

  private JsonNode tree(byte[] value, Schemas kind) {
    return Frames.encodingOf(value) == Encoding.JSON
        ? Json.parse(value)
        : frames.read(value, kind, AvroTrees::read);
  }
}
