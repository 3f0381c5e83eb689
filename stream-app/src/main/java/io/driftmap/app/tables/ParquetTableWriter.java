package io.driftmap.app.tables;

import io.driftmap.app.files.table.ParquetCodecs;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Parquet with Snappy, and with times as instants in milliseconds. */
final class ParquetTableWriter implements TableWriter {
  /** A row group is held in memory. */
  private static final long GROUP_BYTES = 16 << 20;

  private final List<TableColumn> columns;
  private final MessageType schema;
  private final ParquetWriter<Group> out;

  ParquetTableWriter(Path file, List<TableColumn> columns) throws IOException {
    this.columns = columns;
    schema = new MessageType("table", columns.stream().map(ParquetTableWriter::field).toList());
    out =
        ExampleParquetWriter.builder(new LocalOutputFile(file))
            .withConf(new PlainParquetConfiguration())
            .withType(schema)
            .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
            .withCodecFactory(new ParquetCodecs())
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(GROUP_BYTES)
            .build();
  }

  @Override
  public void add(@Nullable Object... cells) throws IOException {
    Group row = new SimpleGroup(schema);
    for (int at = 0; at < cells.length; at++) {
      Object cell = cells[at];
      if (cell != null && !TableColumn.isMissing(cell)) {
        switch (columns.get(at).type()) {
          case TEXT -> row.add(at, (String) cell);
          case TIME -> row.add(at, ((Instant) cell).toEpochMilli());
          // By its digits, so that 0.1 is not 0.10000000149.
          case NUMBER ->
              row.add(
                  at,
                  cell instanceof Float
                      ? Double.parseDouble(cell.toString())
                      : ((Number) cell).doubleValue());
          case COUNT -> row.add(at, ((Number) cell).longValue());
        }
      }
    }
    out.write(row);
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private static Type field(TableColumn column) {
    return (switch (column.type()) {
          case TEXT ->
              Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          case TIME ->
              Types.optional(PrimitiveTypeName.INT64)
                  .as(
                      LogicalTypeAnnotation.timestampType(
                          true, LogicalTypeAnnotation.TimeUnit.MILLIS));
          case NUMBER -> Types.optional(PrimitiveTypeName.DOUBLE);
          case COUNT -> Types.optional(PrimitiveTypeName.INT64);
        })
        .named(column.name());
  }
}
