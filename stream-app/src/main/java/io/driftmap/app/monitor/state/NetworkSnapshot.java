package io.driftmap.app.monitor.state;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.CRC32C;

/**
 * All that is stored of one network's pipeline. Its bytes are the format's number, this record in
 * CBOR, and a CRC-32C of both. Format 2 had one {@link Snapshot} in its place.
 *
 * @param responses by name; format 2's one has the empty name
 * @param shared by name, the components that belong to no one response
 */
public record NetworkSnapshot(Map<String, Snapshot> responses, Map<String, Component> shared) {
  private static final int FORMAT = 3;
  private static final int ONE_RESPONSE = 2;

  /** That of a format before this one. */
  public static NetworkSnapshot of(Snapshot only) {
    return new NetworkSnapshot(Map.of("", only), Map.of());
  }

  public byte[] toBytes() {
    byte[] body = StateCodec.encode(this);
    ByteBuffer out = ByteBuffer.allocate(body.length + 2 * Integer.BYTES).putInt(FORMAT).put(body);
    return out.putInt(checksum(out.array())).array();
  }

  /**
   * Reads what {@link #toBytes} wrote.
   *
   * @throws IllegalArgumentException if the bytes are damaged, or in another format
   */
  public static NetworkSnapshot fromBytes(byte[] bytes) {
    if (bytes.length < 2 * Integer.BYTES) {
      throw new IllegalArgumentException("it is cut short");
    }
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (in.getInt(0) != FORMAT && in.getInt(0) != ONE_RESPONSE) {
      throw new IllegalArgumentException(
          "it has format " + in.getInt(0) + ", and this release reads formats 1 to " + FORMAT);
    }
    int end = bytes.length - Integer.BYTES;
    if (in.getInt(end) != checksum(bytes)) {
      throw new IllegalArgumentException("it is damaged: its checksum does not match");
    }
    byte[] body = Arrays.copyOfRange(bytes, Integer.BYTES, end);
    return in.getInt(0) == FORMAT
        ? StateCodec.decode(body, NetworkSnapshot.class)
        : of(StateCodec.decode(body, Snapshot.class));
  }

  private static int checksum(byte[] bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }
}
