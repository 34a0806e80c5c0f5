package dev.minmove.format.wire;

import dev.minmove.fleet.output.Notice;
import dev.minmove.fleet.output.Plan;
import dev.minmove.format.registry.SchemaRegistry;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@SuppressWarnings("DoNotCallSuggester")
public final class OutputDecoder {
  public OutputDecoder(@Nullable SchemaRegistry registry) {}

  public Optional<Plan> plan(byte[] value) {
    throw new UnsupportedOperationException();
  }

  public Optional<Notice> notice(byte[] value) {
    throw new UnsupportedOperationException();
  }
}
