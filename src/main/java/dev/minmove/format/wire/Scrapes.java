package dev.minmove.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Change.LoadChanged;
import dev.minmove.fleet.event.Event;
import dev.minmove.format.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Splits a scrape that is too large for one record into a batch of smaller ones. */
final class Scrapes {
  private Scrapes() {}

  /** Returns one record for an event, or several for a large scrape. */
  static List<byte[]> encode(Event event, Function<Event, byte[]> encoder) {
    byte[] whole = encoder.apply(event);
    if (whole.length <= Frames.MAX_VALUE) {
      return List.of(whole);
    }
    if (!(event.change() instanceof Change.LoadsChanged scrape) || scrape.loads().size() < 2) {
      throw new InputException(
          "the event takes "
              + whole.length
              + " bytes, and a record holds at most "
              + Frames.MAX_VALUE);
    }
    List<LoadChanged> loads = scrape.loads();
    // The spare tenth absorbs ids of uneven length; a piece that is still too large splits again.
    int each = Math.max(1, (int) (0.9 * loads.size() * Frames.MAX_VALUE / whole.length));
    List<byte[]> records = new ArrayList<>();
    for (int from = 0; from < loads.size(); from += each) {
      int to = Math.min(loads.size(), from + each);
      boolean last = to == loads.size();
      Event piece =
          new Event(
              event.fleet(),
              event.time(),
              last ? event.id() : pieceId(event.id(), from),
              !last || event.more(),
              new Change.LoadsChanged(loads.subList(from, to)),
              event.source());
      records.addAll(encode(piece, encoder));
    }
    return records;
  }

  /** A piece needs an id of its own, and the same one when the producer retries. */
  private static @Nullable String pieceId(@Nullable String id, int from) {
    return id == null ? null : UUID.nameUUIDFromBytes((id + "#" + from).getBytes(UTF_8)).toString();
  }
}
