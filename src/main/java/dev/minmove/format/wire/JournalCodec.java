package dev.minmove.format.wire;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.avro.EventReader;
import dev.minmove.format.avro.EventWriter;
import dev.minmove.format.avro.Schemas;
import java.util.List;

/** The values of the journal, in Avro's single-object encoding. An instance serves one thread. */
public final class JournalCodec {
  private static final byte[] HEADER = Frames.singleObjectHeader(Schemas.JOURNAL_ENTRY);

  private final Frames frames = new Frames(null);
  private final EventReader reader = new EventReader();

  /** Returns one record, or a batch for a large scrape. Equal entries give equal bytes. */
  public List<byte[]> encode(JournalEntry entry) {
    return Scrapes.encode(
        entry.event(),
        event -> {
          JournalEntry piece =
              new JournalEntry(event, entry.arrival(), entry.origin(), entry.backlog());
          return frames.write(HEADER, out -> EventWriter.write(piece, out));
        });
  }

  /** Decodes an entry of this or an earlier version, or throws an {@link InputException}. */
  public JournalEntry decode(byte[] value) {
    return frames.read(value, Schemas.JOURNAL_ENTRY, reader::entry);
  }
}
