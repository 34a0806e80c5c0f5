package dev.minmove.format.wire;

import dev.minmove.fleet.event.JournalEntry;
import java.util.List;

@SuppressWarnings("DoNotCallSuggester")
public final class JournalCodec {
  public List<byte[]> encode(JournalEntry entry) {
    throw new UnsupportedOperationException();
  }

  public JournalEntry decode(byte[] value) {
    throw new UnsupportedOperationException();
  }
}
