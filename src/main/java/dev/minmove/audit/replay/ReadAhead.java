package dev.minmove.audit.replay;

import dev.minmove.audit.history.ForwardingHistory;
import dev.minmove.audit.history.History;
import dev.minmove.audit.history.Item;
import dev.minmove.fleet.event.Change;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Parses the next batch on a second thread while this one is applied, as each takes about half of a
 * replay. Items and faults come in the same order as without it. Not for a pipe, where a batch may
 * take any time to fill.
 */
public final class ReadAhead extends ForwardingHistory {
  private static final int READINGS_PER_BATCH = 4096;

  /** Some items, and if they are the last, whatever fault followed them. */
  private record ItemsAhead(Queue<Item> items, boolean last, @Nullable RuntimeException fault) {}

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private ItemsAhead batch = new ItemsAhead(new ArrayDeque<>(), false, null);
  private CompletableFuture<ItemsAhead> coming;

  /** Takes over a history. */
  public ReadAhead(History history) {
    super(history);
    coming = CompletableFuture.supplyAsync(this::read, thread);
  }

  @Override
  public @Nullable Item next() {
    if (batch.items().isEmpty() && !batch.last()) {
      batch = coming.join();
      if (!batch.last()) {
        coming = CompletableFuture.supplyAsync(this::read, thread);
      }
    }
    if (batch.items().isEmpty() && batch.fault() != null) {
      throw batch.fault();
    }
    return batch.items().poll();
  }

  private ItemsAhead read() {
    Queue<Item> items = new ArrayDeque<>();
    try {
      for (int readings = 0; readings < READINGS_PER_BATCH; ) {
        Item item = super.next();
        if (item == null) {
          return new ItemsAhead(items, true, null);
        }
        items.add(item);
        readings += weight(item);
      }
      return new ItemsAhead(items, false, null);
    } catch (RuntimeException fault) {
      return new ItemsAhead(items, true, fault);
    }
  }

  private static int weight(Item item) {
    return item instanceof Item.Journaled journaled
            && journaled.entry().event().change() instanceof Change.LoadsChanged scrape
        ? 1 + scrape.loads().size()
        : 1;
  }

  @Override
  public void close() {
    thread.shutdown();
    coming.handle((unused, failure) -> true).join();
    super.close();
  }
}
