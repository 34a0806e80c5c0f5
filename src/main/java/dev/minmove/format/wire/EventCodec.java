package dev.minmove.format.wire;

import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import dev.minmove.format.avro.EventReader;
import dev.minmove.format.avro.EventWriter;
import dev.minmove.format.avro.Schemas;
import dev.minmove.format.draft.EventDraft;
import dev.minmove.format.draft.ResourcesDraft;
import dev.minmove.format.json.EventJson;
import dev.minmove.format.registry.SchemaRegistry;
import dev.minmove.format.value.InputLimits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values of the events topic. An instance serves one thread. */
public final class EventCodec {
  private static final List<byte[]> HEADERS = Frames.singleObjectHeaders(Schemas.EVENT);

  private final Frames frames;
  private final EventReader avro = new EventReader();
  private final ResourcesDraft resources = new ResourcesDraft();

  /** Creates a codec; without a registry, it rejects Confluent's framing. */
  public EventCodec(@Nullable SchemaRegistry registry) {
    frames = new Frames(registry);
  }

  /**
   * Decodes and checks a value in any {@link Encoding}.
   *
   * @throws InputException with the reason to reject the record
   * @throws dev.minmove.format.registry.RegistryUnavailableException if it cannot be judged now
   */
  public Event decode(byte @Nullable [] value) {
    try {
      if (value == null) {
        throw new InputException("the record's value is null");
      }
      InputLimits.require(value.length, InputLimits.MAX_RECORD, "bytes in one record");
      return EventDraft.withinLimits(
          Frames.encodingOf(value) == Encoding.JSON
              ? EventJson.read(value, resources)
              : frames.read(value, Schemas.EVENT, (writer, in) -> avro.event(writer, in, null)));
    } catch (InputException e) {
      throw e.at(null, 0, null);
    }
  }

  /** Returns an event in single-object encoding: one record, or a batch for a large scrape. */
  public static List<byte[]> encode(Event event) {
    Frames frames = new Frames(null);
    return Scrapes.encode(
        event,
        piece -> {
          EventWriter writer = new EventWriter(piece);
          return frames.write(HEADERS.get(writer.version()), writer::write);
        });
  }
}
