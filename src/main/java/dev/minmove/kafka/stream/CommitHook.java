package dev.minmove.kafka.stream;

import java.util.Map;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * A store without data, which lets a processor write just before each commit and within its
 * transaction. Kafka Streams has no public hook for that, but {@code StreamTask.prepareCommit}
 * flushes every {@link CachedStateStore} before it flushes the producer, as its own caches need.
 */
final class CommitHook implements StateStore, CachedStateStore<Void, Void> {
  static final String NAME = "commit-hook";

  private Runnable action = () -> {};
  private boolean open;

  void beforeCommit(Runnable next) {
    action = next;
  }

  @Override
  public void flushCache() {
    action.run();
  }

  @Override
  public void clearCache() {}

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
    return false;
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void close() {
    open = false;
  }

  @Override
  public boolean persistent() {
    return false;
  }

  @Override
  public boolean isOpen() {
    return open;
  }

  static StoreBuilder<CommitHook> builder() {
    return new StoreBuilder<>() {
      @Override
      public CommitHook build() {
        return new CommitHook();
      }

      @Override
      public String name() {
        return NAME;
      }

      @Override
      public boolean loggingEnabled() {
        return false;
      }

      @Override
      public Map<String, String> logConfig() {
        return Map.of();
      }

      @Override
      public StoreBuilder<CommitHook> withCachingEnabled() {
        return this;
      }

      @Override
      public StoreBuilder<CommitHook> withCachingDisabled() {
        return this;
      }

      @Override
      public StoreBuilder<CommitHook> withLoggingEnabled(Map<String, String> config) {
        return this;
      }

      @Override
      public StoreBuilder<CommitHook> withLoggingDisabled() {
        return this;
      }
    };
  }
}
