package dev.minmove.format.wire;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.AvroTrees;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.json.Json;
import dev.minmove.format.json.OutputJson;
import dev.minmove.format.registry.SchemaRegistry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes the values of the plans and notices topics. Safe for many threads. */
public final class OutputEncoder {
  private final Encoding encoding;
  private final @Nullable SchemaRegistry registry;

  /** Creates an encoder. Confluent's framing needs a registry, whose outages it passes on. */
  public OutputEncoder(Encoding encoding, @Nullable SchemaRegistry registry) {
    if (encoding == Encoding.CONFLUENT && registry == null) {
      throw new InputException("Confluent's framing needs the URL of a schema registry");
    }
    this.encoding = encoding;
    this.registry = registry;
  }

  /** Registers the schemas now, if the encoding needs that, so that encoding never waits. */
  public void register(String plansTopic, String noticesTopic) {
    if (encoding == Encoding.CONFLUENT) {
      schemaId(plansTopic, Schemas.PLAN);
      schemaId(noticesTopic, Schemas.NOTICE);
    }
  }

  private int schemaId(String topic, Schemas kind) {
    return requireNonNull(registry).id(topic + "-value", kind.schema());
  }

  /** Returns a plan's records, to be sent in order. The topic names the registry's subject. */
  public List<byte[]> encode(String topic, Plan plan) {
    return encode(topic, Schemas.PLAN, out -> OutputJson.write(out, plan));
  }

  /** Returns a notice's records, to be sent in order. The topic names the registry's subject. */
  public List<byte[]> encode(String topic, Notice notice) {
    return encode(topic, Schemas.NOTICE, out -> OutputJson.write(out, notice));
  }

  private List<byte[]> encode(String topic, Schemas kind, Json.Content content) {
    List<ObjectNode> parts = Parts.split(CauseStandIn.insert((ObjectNode) Json.tree(content)));
    if (encoding == Encoding.JSON) {
      return parts.stream().map(Json::bytesOf).toList();
    }
    byte[] header =
        encoding == Encoding.AVRO
            ? Frames.singleObjectHeader(kind)
            : Frames.confluentHeader(schemaId(topic, kind));
    Frames frames = new Frames(null);
    return parts.stream()
        .map(part -> frames.write(header, out -> AvroTrees.write(kind.schema(), part, out)))
        .toList();
  }
}
