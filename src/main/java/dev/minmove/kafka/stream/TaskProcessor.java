package dev.minmove.kafka.stream;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Makes a new stage each time a task starts. Kafka Streams uses a processor again when it revives a
 * task after an abort, and nothing in memory may outlive the aborted transaction.
 */
final class TaskProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  /** The work of one task, from its start until it is suspended, closed or aborted. */
  interface TaskSession {
    void process(Record<byte[], byte[]> record);

    default void close() {}
  }

  private final Function<ProcessorContext<byte[], byte[]>, TaskSession> factory;
  private final Supplier<CommitPacer.ThreadDelay> delay;
  private @Nullable TaskSession stage;
  private @Nullable CommitPacer pacer;

  TaskProcessor(
      Function<ProcessorContext<byte[], byte[]>, TaskSession> factory,
      Supplier<CommitPacer.ThreadDelay> delay) {
    this.delay = delay;
    this.factory = factory;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    close();
    stage = factory.apply(context);
    pacer = new CommitPacer(context, delay.get());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Objects.requireNonNull(pacer).took(record.timestamp());
    Objects.requireNonNull(stage).process(record);
  }

  @Override
  public void close() {
    if (stage != null) {
      stage.close();
      stage = null;
    }
  }
}
