package dev.minmove.format.wire;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.avro.EventReader;
import dev.minmove.format.avro.EventWriter;
import dev.minmove.format.avro.Schemas;
import java.util.List;

/** The values of the journal, in Avro's single-object encoding. An instance serves one thread. */
public final class JournalCodec {
  private static final List<byte[]> HEADERS = Frames.singleObjectHeaders(Schemas.JOURNAL_ENTRY);

  private final Frames frames = new Frames(null);
  private final EventReader reader = new EventReader();

  /** Returns one record, or a batch for a large scrape. Equal entries give equal bytes. */
  public List<byte[]> encode(JournalEntry entry) {
    return Scrapes.encode(
        entry.event(),
        event -> {
          EventWriter writer = new EventWriter(event);
          return frames.write(HEADERS.get(writer.version()), out -> writer.writeAs(entry, out));
        });
  }

  /** Decodes an entry of this or an earlier version, or throws an {@link InputException}. */
  public JournalEntry decode(byte[] value) {
    return frames.read(value, Schemas.JOURNAL_ENTRY, reader::entry);
  }
}
