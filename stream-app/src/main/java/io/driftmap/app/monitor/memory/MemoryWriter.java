package io.driftmap.app.monitor.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;

/** Writes values bit for bit, for {@link MemoryReader} to read in the same order. */
public final class MemoryWriter {
  private ByteBuffer buffer = ByteBuffer.allocate(1 << 12);

  public void flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
  }

  public void count(int value) {
    room(Integer.BYTES).putInt(value);
  }

  public void time(long value) {
    room(Long.BYTES).putLong(value);
  }

  public void number(double value) {
    room(Double.BYTES).putDouble(value);
  }

  public void text(String value) {
    bytes(value.getBytes(UTF_8));
  }

  public void bytes(byte[] values) {
    count(values.length);
    room(values.length).put(values);
  }

  /** Writes an array whose length the reader knows. */
  public void numbers(double[] values) {
    room(values.length * Double.BYTES).asDoubleBuffer().put(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
  }

  /** Writes an array whose length the reader knows. */
  public void numbers(float[] values) {
    room(values.length * Float.BYTES).asFloatBuffer().put(values);
    buffer.position(buffer.position() + values.length * Float.BYTES);
  }

  public <T> void list(Collection<T> items, Consumer<T> each) {
    count(items.size());
    items.forEach(each);
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      int capacity = Math.max(buffer.position() + bytes, buffer.capacity() * 2);
      buffer = ByteBuffer.allocate(capacity).put(buffer.flip());
    }
    return buffer;
  }
}
