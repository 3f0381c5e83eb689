package io.driftmap.app.topology.transaction;

import java.util.Map;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.StateStore;
import org.apache.kafka.streams.processor.StateStoreContext;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.internals.InternalProcessorContext;
import org.apache.kafka.streams.processor.internals.ProcessorNode;
import org.apache.kafka.streams.processor.internals.ProcessorRecordContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.internals.CacheFlushListener;
import org.apache.kafka.streams.state.internals.CachedStateStore;

/**
 * Lets a processor write out what it has buffered, inside the transaction that commits the records
 * behind it. Kafka Streams gives that moment only to its record caches, so this store, which holds
 * nothing, poses as one. It is the only use of Streams' internal classes.
 */
public final class BeforeCommit implements StateStore, CachedStateStore<Void, Void> {
  private final String name;
  private Runnable flush = () -> {};
  private boolean open;

  private BeforeCommit(String name) {
    this.name = name;
  }

  /** Runs the action before each commit of the processor that is being initialised. */
  public static void run(ProcessorContext<?, ?> context, String store, Runnable action) {
    InternalProcessorContext<?, ?> internal = (InternalProcessorContext<?, ?>) context;
    ProcessorNode<?, ?, ?, ?> node = internal.currentNode();
    context.<BeforeCommit>getStateStore(store).flush =
        () -> {
          ProcessorNode<?, ?, ?, ?> previousNode = internal.currentNode();
          ProcessorRecordContext previousRecord = internal.recordContext();
          // As for a punctuation, so that the action may forward and write to stores.
          internal.setCurrentNode(node);
          internal.setRecordContext(
              new ProcessorRecordContext(
                  context.currentSystemTimeMs(), -1, -1, null, new RecordHeaders()));
          try {
            action.run();
          } finally {
            internal.setCurrentNode(previousNode);
            internal.setRecordContext(previousRecord);
          }
        };
  }

  public static StoreBuilder<BeforeCommit> builder(String name) {
    return new Builder(name);
  }

  @Override
  public void flushCache() {
    Transactions.committing();
    flush.run();
  }

  @Override
  public void clearCache() {}

  @Override
  public boolean setFlushListener(CacheFlushListener<Void, Void> listener, boolean sendOldValues) {
    return false;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public void init(StateStoreContext context, StateStore root) {
    context.register(root, (key, value) -> {});
    open = true;
  }

  @Override
  public void close() {
    flush = () -> {};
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

  private record Builder(String name) implements StoreBuilder<BeforeCommit> {
    @Override
    public BeforeCommit build() {
      return new BeforeCommit(name);
    }

    @Override
    public StoreBuilder<BeforeCommit> withCachingEnabled() {
      return this;
    }

    @Override
    public StoreBuilder<BeforeCommit> withCachingDisabled() {
      return this;
    }

    @Override
    public StoreBuilder<BeforeCommit> withLoggingEnabled(Map<String, String> config) {
      return this;
    }

    @Override
    public StoreBuilder<BeforeCommit> withLoggingDisabled() {
      return this;
    }

    @Override
    public Map<String, String> logConfig() {
      return Map.of();
    }

    @Override
    public boolean loggingEnabled() {
      return false;
    }
  }
}
