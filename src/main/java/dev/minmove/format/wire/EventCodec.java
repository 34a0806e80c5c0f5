package dev.minmove.format.wire;

import dev.minmove.fleet.event.Event;
import dev.minmove.format.registry.SchemaRegistry;
import java.util.List;
import org.jspecify.annotations.Nullable;

@SuppressWarnings("DoNotCallSuggester")
public final class EventCodec {
  public EventCodec(@Nullable SchemaRegistry registry) {}

  public Event decode(byte @Nullable [] value) {
    throw new UnsupportedOperationException();
  }

  public static List<byte[]> encode(Event event) {
    throw new UnsupportedOperationException();
  }
}
