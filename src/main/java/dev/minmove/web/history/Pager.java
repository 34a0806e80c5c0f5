package dev.minmove.web.history;

import static java.util.Comparator.comparingLong;

import com.fasterxml.jackson.databind.util.RawValue;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/**
 * Reads one page backwards from a topic. Kafka reads only forwards, so it tries ever longer windows
 * that end at the cursor, up to a fixed length: a page costs the same however long the topic is.
 */
final class Pager {
  /** Turns the records of one window into items as JSON. An item may be split over several. */
  interface Reader extends Function<ConsumerRecord<byte[], byte[]>, Optional<String>> {}

  static final Duration PATIENCE = Duration.ofSeconds(10);
  static final int LONGEST_WINDOW = 20_000;

  /** A window may begin inside a split item, so the next page covers this much of it again. */
  private static final int OVERLAP = 1_000;

  private static final int MOST_BYTES_READ = 16 << 20;
  private static final int MOST_CHARACTERS_KEPT = 4 << 20;

  /** An item stands at the offset of its last record. */
  private record PagedItem(long offset, long timestamp, String json) {}

  /** The newest items of a window, and the offset from which on none is missing. */
  private static final class Window {
    final Deque<PagedItem> items = new ArrayDeque<>();
    long completeFrom;
    long bytesRead;
    long characters;
    boolean overflowed;
  }

  private final Consumer<byte[], byte[]> consumer;
  private final PageRequest request;
  private final Supplier<Reader> readers;
  private final long deadline = System.nanoTime() + PATIENCE.toNanos();

  Pager(Consumer<byte[], byte[]> consumer, PageRequest request, Supplier<Reader> readers) {
    this.consumer = consumer;
    this.request = request;
    this.readers = readers;
  }

  Page read(List<TopicPartition> partitions) {
    Map<TopicPartition, Long> starts = consumer.beginningOffsets(partitions, PATIENCE);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions, PATIENCE);
    SortedMap<Integer, Long> floors = new TreeMap<>();
    SortedMap<Integer, Long> latest = new TreeMap<>();
    SortedMap<Integer, Window> windows = new TreeMap<>();
    for (TopicPartition partition : partitions) {
      int number = partition.partition();
      long end = ends.getOrDefault(partition, 0L);
      long top = Math.min(end, request.before().offset(number, end));
      long floor = Math.max(starts.getOrDefault(partition, 0L), request.after().offset(number, 0));
      floors.put(number, Math.min(floor, top));
      latest.put(number, top);
      windows.put(number, search(partition, Math.min(floor, top), top));
    }
    List<RawValue> items = takeNewest(List.copyOf(windows.values()));
    SortedMap<Integer, Long> next = new TreeMap<>();
    windows.forEach(
        (number, window) ->
            next.put(
                number,
                window.items.isEmpty() ? window.completeFrom : window.items.getLast().offset + 1));
    return new Page(
        items, next.equals(floors) ? null : new Cursor(next).text(), new Cursor(latest).text());
  }

  /** Merges the partitions by time, and leaves in each window what did not fit the page. */
  private List<RawValue> takeNewest(List<Window> windows) {
    List<RawValue> page = new ArrayList<>();
    while (page.size() < request.limit()) {
      Optional<Window> newest =
          windows.stream()
              .filter(window -> !window.items.isEmpty())
              .max(comparingLong(window -> window.items.getLast().timestamp));
      if (newest.isEmpty()) {
        break;
      }
      page.add(new RawValue(newest.get().items.removeLast().json));
    }
    return page;
  }

  private Window search(TopicPartition partition, long floor, long top) {
    // Each transaction ends with a marker, which takes an offset too.
    for (long length = 4L * request.limit(); ; length = Math.min(4 * length, LONGEST_WINDOW)) {
      long from = Math.max(floor, top - length);
      Window window = scan(partition, from, top);
      if (window.overflowed) {
        window.completeFrom = window.items.getFirst().offset;
        return window;
      } else if (from == floor) {
        window.completeFrom = floor;
        return window;
      }
      long oldest = window.items.isEmpty() ? top : window.items.getFirst().offset;
      window.completeFrom = Math.min(oldest, from + OVERLAP);
      boolean spent = length == LONGEST_WINDOW || window.bytesRead > MOST_BYTES_READ;
      if (spent && window.completeFrom < top) {
        return window;
      }
    }
  }

  private Window scan(TopicPartition partition, long from, long top) {
    Window window = new Window();
    if (from == top) {
      return window;
    }
    Reader reader = readers.get();
    consumer.assign(List.of(partition));
    consumer.seek(partition, from);
    while (consumer.position(partition, PATIENCE) < top) {
      if (System.nanoTime() - deadline > 0) {
        throw new TimeoutException("a page took more than " + PATIENCE.toSeconds() + " s");
      }
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(10))) {
        if (record.offset() < top) {
          window.bytesRead += Math.max(0, record.serializedValueSize());
          reader
              .apply(record)
              .ifPresent(
                  json -> keep(window, new PagedItem(record.offset(), record.timestamp(), json)));
        }
      }
    }
    return window;
  }

  private void keep(Window window, PagedItem item) {
    window.items.addLast(item);
    window.characters += item.json.length();
    while (window.items.size() > request.limit()
        || (window.items.size() > 1 && window.characters > MOST_CHARACTERS_KEPT)) {
      window.characters -= window.items.removeFirst().json.length();
      window.overflowed = true;
    }
  }
}
