package dev.minmove.kafka.stream;

import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.fleet.event.JournalEntry.Origin;
import dev.minmove.format.InputException;
import dev.minmove.format.wire.EventCodec;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/** Decodes the records of one input partition, stamps them, and writes them to the journal. */
final class Intake implements TaskProcessor.TaskSession {
  static final String NAME = "intake";

  private final StreamSetup setup;
  private final ProcessorContext<byte[], byte[]> context;
  private final EventCodec events;
  private final Outbox outbox;

  /** When an old event was first met, for each fleet that is catching up. */
  private final Map<String, Instant> catchingUp = new HashMap<>();

  private Instant drained = Instant.EPOCH;

  Intake(StreamSetup setup, ProcessorContext<byte[], byte[]> context) {
    this.context = context;
    this.setup = setup;
    this.events = new EventCodec(setup.registry());
    this.outbox = new Outbox(setup, NAME, context);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Event event = null;
    try {
      event = events.decode(record.value());
      outbox.journal(stamp(event, Instant.ofEpochMilli(record.timestamp())));
    } catch (InputException e) {
      RecordMetadata source = context.recordMetadata().orElseThrow();
      String reason = String.valueOf(e.getMessage());
      outbox.reject(
          record.key(),
          record.value(),
          new Rejection(
              reason,
              source.topic(),
              source.partition(),
              source.offset(),
              event == null ? null : event.fleet()));
      setup.listeners().forEach(listener -> listener.rejected(reason));
    }
  }

  /**
   * An event's arrival is when it reached the input, as near as can be told, and not when it is
   * read: after a short outage, the first event must not expire a plan whose acknowledgement waits
   * behind it. Stream time is the greatest timestamp so far, and outlives a restart.
   */
  private JournalEntry stamp(Event event, Instant written) {
    Instant now = setup.now();
    Instant latest = setup.inputDrained().get();
    if (!latest.equals(drained)) {
      drained = latest;
      catchingUp.values().removeIf(since -> !since.isAfter(latest));
    }
    if (isBacklog(event.fleet(), written, now)) {
      return new JournalEntry(event, now, Origin.PRODUCER, true);
    }
    long arrival = Math.max(context.currentStreamTimeMs(), drained.toEpochMilli());
    return new JournalEntry(event, Instant.ofEpochMilli(arrival), Origin.PRODUCER, false);
  }

  /**
   * One old event makes backlog of all that waited with it, or its last minutes would be planned.
   */
  private boolean isBacklog(String fleet, Instant written, Instant now) {
    if (setup.isOld(written, now)) {
      if (catchingUp.size() < setup.maxFleets()) {
        catchingUp.putIfAbsent(fleet, now);
      }
      return true;
    }
    Instant since = catchingUp.get(fleet);
    return since != null && written.isBefore(since);
  }
}
