package io.driftmap.app.files.table;

import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyCompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Packs Parquet's pages without Hadoop, and unpacks them never to more bytes than were allowed. */
public final class ParquetCodecs implements CompressionCodecFactory {
  private long allowedBytes;

  /** Sets what the pages from here on may come to. Their own headers are not trusted. */
  void allow(long bytes) {
    allowedBytes = bytes;
  }

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new BytesInputDecompressor() {
      @Override
      public BytesInput decompress(BytesInput packed, int size) throws IOException {
        return BytesInput.from(unpack(codec, packed, size));
      }

      @Override
      public void decompress(ByteBuffer packed, int packedSize, ByteBuffer into, int size)
          throws IOException {
        into.put(unpack(codec, BytesInput.from(packed.slice().limit(packedSize)), size));
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    if (codec != CompressionCodecName.SNAPPY) {
      throw new IllegalArgumentException("Parquet is written with Snappy, not " + codec);
    }
    SnappyCompressor snappy = new SnappyCompressor();
    return new BytesInputCompressor() {
      @Override
      public BytesInput compress(BytesInput page) throws IOException {
        try (InputStream in = page.toInputStream()) {
          byte[] plain = in.readAllBytes();
          byte[] packed = new byte[snappy.maxCompressedLength(plain.length)];
          return BytesInput.from(
              packed, 0, snappy.compress(plain, 0, plain.length, packed, 0, packed.length));
        }
      }

      @Override
      public CompressionCodecName getCodecName() {
        return codec;
      }

      @Override
      public void release() {}
    };
  }

  @Override
  public void release() {}

  private byte[] unpack(CompressionCodecName codec, BytesInput packed, int size)
      throws IOException {
    allowedBytes -= size;
    if (size < 0 || allowedBytes < 0) {
      throw new IOException("its pages unpack to more than its footer states");
    }
    byte[] page = new byte[size];
    try (InputStream in = packed.toInputStream()) {
      switch (codec) {
        case UNCOMPRESSED -> new DataInputStream(in).readFully(page);
        case GZIP -> {
          try (DataInputStream unzipped = new DataInputStream(new GZIPInputStream(in))) {
            unzipped.readFully(page);
          }
        }
        case SNAPPY -> fill(page, new SnappyDecompressor(), in.readAllBytes());
        case ZSTD -> fill(page, new ZstdDecompressor(), in.readAllBytes());
        case LZ4_RAW -> fill(page, new Lz4Decompressor(), in.readAllBytes());
        default ->
            throw new IOException(
                "its compression is " + codec + ", not Snappy, gzip, Zstandard or raw LZ4");
      }
    }
    return page;
  }

  private static void fill(byte[] page, Decompressor codec, byte[] packed) throws IOException {
    if (page.length > 0
        && codec.decompress(packed, 0, packed.length, page, 0, page.length) != page.length) {
      throw new IOException("a page is cut short");
    }
  }
}
