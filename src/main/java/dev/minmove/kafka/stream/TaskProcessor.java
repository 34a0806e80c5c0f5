package dev.minmove.kafka.stream;

import java.util.Objects;
import java.util.function.Function;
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
  private @Nullable TaskSession stage;

  TaskProcessor(Function<ProcessorContext<byte[], byte[]>, TaskSession> factory) {
    this.factory = factory;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    close();
    stage = factory.apply(context);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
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
