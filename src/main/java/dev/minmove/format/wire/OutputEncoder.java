package dev.minmove.format.wire;

import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.registry.SchemaRegistry;
import java.util.List;
import org.jspecify.annotations.Nullable;

@SuppressWarnings("DoNotCallSuggester")
public final class OutputEncoder {
  public OutputEncoder(Encoding encoding, @Nullable SchemaRegistry registry) {}

  public List<byte[]> encode(String topic, Plan plan) {
    throw new UnsupportedOperationException();
  }

  public List<byte[]> encode(String topic, Notice notice) {
    throw new UnsupportedOperationException();
  }
}
