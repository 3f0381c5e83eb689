package io.driftmap.app.topology;

import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.CompressionType;
import org.rocksdb.Options;

/** Suits RocksDB to values that live for one window. Kafka Streams loads it by name. */
public final class SmallRocksDb implements RocksDBConfigSetter {
  @Override
  public void setConfig(String store, Options options, Map<String, Object> configs) {
    options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    // Its diary would otherwise be the one thing on disk that grows for ever.
    options.setMaxLogFileSize(1 << 20);
    options.setKeepLogFileNum(2);
    options.setMaxManifestFileSize(4 << 20);
  }

  @Override
  public void close(String store, Options options) {}
}
