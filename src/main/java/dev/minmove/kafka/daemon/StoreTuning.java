package dev.minmove.kafka.daemon;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;

/**
 * Keeps a store's memory small. Streams allows each about 100 MB outside the heap, but fleets live
 * in the heap: their state is read only when a task starts, and waiting entries once, in order.
 */
public final class StoreTuning implements RocksDBConfigSetter {
  private static final long BUFFER_BYTES = 4 << 20;

  private @Nullable Cache cache;

  @Override
  public void setConfig(String store, Options options, Map<String, Object> properties) {
    cache = new LRUCache(BUFFER_BYTES);
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    options.setTableFormatConfig(table.setBlockCache(cache));
    options.setWriteBufferSize(BUFFER_BYTES);
  }

  @Override
  public void close(String store, Options options) {
    if (cache != null) {
      cache.close();
    }
  }
}
