package dev.minmove.connect.link;

import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.InputException;
import dev.minmove.format.wire.JournalCodec;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decodes the entries of a journal that may tell of a move, each with its offset. */
public final class JournalNews implements Consumer<ConsumerRecord<byte[], byte[]>> {
  private static final Logger LOG = LoggerFactory.getLogger(JournalNews.class);

  /** Only a scrape is larger, and decoding those would double the daemon's own work. */
  private static final int LARGEST_BYTES = 64 << 10;

  private final JournalCodec codec = new JournalCodec();
  private final ObjLongConsumer<JournalEntry> listener;

  public JournalNews(ObjLongConsumer<JournalEntry> listener) {
    this.listener = listener;
  }

  @Override
  public void accept(ConsumerRecord<byte[], byte[]> record) {
    if (record.value().length <= LARGEST_BYTES) {
      try {
        listener.accept(codec.decode(record.value()), record.offset());
      } catch (InputException e) {
        LOG.debug("Passing over journal entry {}: {}", record.offset(), e.getMessage());
      }
    }
  }
}
