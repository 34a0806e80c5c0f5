package dev.minmove.kafka.stream;

import dev.minmove.fleet.event.Change;
import dev.minmove.fleet.event.Event;
import dev.minmove.fleet.event.JournalEntry;
import dev.minmove.format.InputException;
import dev.minmove.format.wire.JournalCodec;
import dev.minmove.kafka.checkpoint.CheckpointWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Decides for the fleets of one journal partition: gives each entry its turn, and sends ticks. */
final class Decide implements TaskProcessor.TaskSession {
  static final String NAME = "decide";

  private static final Duration TIMER_INTERVAL = Duration.ofMillis(500);
  private static final Duration TURN_INTERVAL = Duration.ofMillis(5);

  private final StreamSetup setup;
  private final ProcessorContext<byte[], byte[]> context;
  private final LocalFleets local;
  private final SearchScheduler turns;
  private final Outbox outbox;
  private final FleetStores stores;
  private final CheckpointWriter checkpoints;
  private final Applier applier;
  private final CommitHook commitHook;
  private final JournalCodec journal = new JournalCodec();
  private final Map<String, HeldFleet> fleets;

  /** The fleets that have entries waiting, the one served longest ago first. */
  private final Set<HeldFleet> line = new LinkedHashSet<>();

  private @Nullable Cancellable serving;

  Decide(
      StreamSetup setup,
      ProcessorContext<byte[], byte[]> context,
      LocalFleets local,
      SearchScheduler turns) {
    this.setup = setup;
    this.context = context;
    this.local = local;
    this.turns = turns;
    this.outbox = new Outbox(setup, NAME, context);
    this.stores = new FleetStores(context);

    this.commitHook = context.getStateStore(CommitHook.NAME);
    this.fleets = stores.load();
    this.checkpoints =
        new CheckpointWriter(
            setup.checkpoints(),
            setup.clock(),
            partition(),
            stores.progress(),
            outbox::checkpoint,
            fleets.values());
    this.applier = new Applier(setup, context, outbox, stores, turns, checkpoints);
    for (HeldFleet held : fleets.values()) {
      applier.restored(held);
      if (!held.waiting.isEmpty()) {
        local.countWaiting(held.waiting.size());
        queue(held);
      }
    }
    commitHook.beforeCommit(applier::beforeCommit);
    context.schedule(
        TIMER_INTERVAL,
        PunctuationType.WALL_CLOCK_TIME,
        now -> {
          checkpoints.poll();
          sendTicks();
        });
    local.add(partition(), fleets);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    long offset = context.recordMetadata().orElseThrow().offset();
    byte[] value = record.value();
    if (!isAvro(value)) {
      String reason =
          "only minmove writes to the journal; send events to " + setup.topics().events();
      outbox.reject(
          record.key(),
          value,
          new Rejection(reason, setup.topics().journal(), partition(), offset, null));
      setup.listeners().forEach(listener -> listener.rejected(reason));
      return;
    }
    JournalEntry entry = decode(value, offset);
    String id = entry.event().fleet();
    HeldFleet held = fleets.get(id);
    if (held == null) {
      if (fleets.size() - applier.removedFleets() >= setup.maxFleets()) {
        applier.refuse(entry, offset);
        return;
      }
      held = fleets.computeIfAbsent(id, stores::create);
    }
    if (held.waiting.hasTaken(offset)) {
      return;
    }
    if (held.waiting.isEmpty() && turns.mayApply(held)) {
      applier.apply(held, entry, offset);
    } else {
      held.waiting.add(offset, value);
      local.countWaiting(1);
      queue(held);
    }
  }

  @Override
  public void close() {
    local.remove(partition(), fleets);
    commitHook.beforeCommit(() -> {});
    applier.close();
    for (HeldFleet held : line) {
      turns.leave(held);
      local.countWaiting(-held.waiting.size());
    }
  }

  private int partition() {
    return context.taskId().partition();
  }

  private static boolean isAvro(byte @Nullable [] value) {
    return value != null && value.length > 2 && value[0] == (byte) 0xC3 && value[1] == 1;
  }

  /** An entry that cannot be read may come from a later version, so it must not be skipped. */
  private JournalEntry decode(byte[] value, long offset) {
    try {
      return journal.decode(value);
    } catch (InputException e) {
      throw new InputException(
          "cannot read offset %s of %s-%s: %s"
              .formatted(offset, setup.topics().journal(), partition(), e.getMessage()),
          e);
    }
  }

  private void queue(HeldFleet held) {
    line.add(held);
    turns.join(held);
    if (serving == null) {
      serving =
          context.schedule(TURN_INTERVAL, PunctuationType.WALL_CLOCK_TIME, now -> serveLine());
    }
  }

  private void serveLine() {
    for (HeldFleet held : List.copyOf(line)) {
      if (turns.mayApply(held)) {
        serve(held);
      }
    }
    if (line.isEmpty() && serving != null) {
      serving.cancel();
      serving = null;
    }
  }

  private void serve(HeldFleet held) {
    do {
      WaitingEntries.WaitingEntry next = held.waiting.remove();
      local.countWaiting(-1);
      applier.apply(held, decode(next.bytes(), next.offset()), next.offset());
    } while (!held.waiting.isEmpty() && turns.mayApply(held));
    line.remove(held);
    turns.leave(held);
    if (!held.waiting.isEmpty()) {
      queue(held);
    }
  }

  /**
   * A tick bears the time up to which the input has been journaled, and joins the journal behind
   * those events. So no timer fires for want of an event that was only waiting.
   */
  private void sendTicks() {
    Instant drained = setup.inputDrained().get();
    for (HeldFleet held : fleets.values()) {
      if (!held.tickSent && (held.needsTick(drained) || checkpoints.wantsTick(held.id, drained))) {
        held.tickSent = true;
        Event tick = new Event(held.id, null, null, false, new Change.Tick());
        outbox.journal(new JournalEntry(tick, drained, JournalEntry.Origin.DAEMON, false));
      }
    }
  }
}
