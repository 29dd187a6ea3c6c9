package org.adaptiveot.sources.tables;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.compression.CompressionCodecFactory.BytesInputCompressor;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.GroupWriter;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/**
 * Writes rows as Parquet, value by value and with no object for each. NaN becomes null. Closing it
 * ends the file and leaves the stream open.
 *
 * <p>Values go straight to Parquet's column writers: taking records apart costs as much again.
 */
public final class ParquetTable implements Closeable {
  private static final int ROW_GROUP_BYTES = 16 << 20;
  private static final int ROWS_PER_CHECK = 128;

  private final MessageType schema;
  private final Map<String, String> metadata;
  private final ParquetProperties properties;
  private final ParquetFileWriter file;
  private final CodecFactory codecs = new CodecFactory(new Configuration(false), 0);
  private RowGroup group;
  private int field;

  /** The rows that wait in memory. */
  private final class RowGroup {
    final ColumnChunkPageWriteStore pages =
        new ColumnChunkPageWriteStore(
            (BytesInputCompressor) codecs.getCompressor(CompressionCodecName.SNAPPY),
            schema,
            properties.getAllocator(),
            properties.getColumnIndexTruncateLength());
    final ColumnWriteStore columns = properties.newColumnWriteStore(schema, pages);
    final ColumnWriter[] writers =
        schema.getColumns().stream().map(columns::getColumnWriter).toArray(ColumnWriter[]::new);
    final int[] levels =
        schema.getColumns().stream().mapToInt(ColumnDescriptor::getMaxDefinitionLevel).toArray();
    final RecordConsumer records =
        new ColumnIOFactory().getColumnIO(schema).getRecordWriter(columns);
    long rows;
  }

  /**
   * @param columns as in Parquet's own notation: "required int64 place; optional float lod;"
   */
  public ParquetTable(String columns, Map<String, String> metadata, OutputStream out)
      throws IOException {
    this(MessageTypeParser.parseMessageType("message rows {" + columns + "}"), metadata, out);
  }

  public ParquetTable(MessageType schema, Map<String, String> metadata, OutputStream out)
      throws IOException {
    this.schema = schema;
    this.metadata = metadata;
    ParquetProperties.Builder builder =
        ParquetProperties.builder().withSizeStatisticsEnabled(false);
    for (ColumnDescriptor column : schema.getColumns()) {
      // Measurements seldom repeat, and trying a dictionary on them is slow.
      PrimitiveTypeName type = column.getPrimitiveType().getPrimitiveTypeName();
      builder.withDictionaryEncoding(
          String.join(".", column.getPath()),
          type != PrimitiveTypeName.FLOAT && type != PrimitiveTypeName.DOUBLE);
    }
    properties = builder.build();
    file =
        new ParquetFileWriter(
            new Target(out),
            schema,
            ParquetFileWriter.Mode.CREATE,
            ROW_GROUP_BYTES,
            0,
            null,
            properties);
    file.start();
    group = new RowGroup();
  }

  /** Writes a row of a flat table, for which {@code values} gives every column in turn. */
  public void row(Runnable values) throws IOException {
    field = 0;
    values.run();
    group.columns.endRecord();
    count();
  }

  /** Writes a row that may hold lists and structures. */
  public void row(Group values) throws IOException {
    new GroupWriter(group.records, schema).write(values);
    count();
  }

  public void putInt(int value) {
    group.writers[field].write(value, 0, group.levels[field++]);
  }

  public void putLong(long value) {
    group.writers[field].write(value, 0, group.levels[field++]);
  }

  public void putDouble(double value) {
    if (Double.isNaN(value)) {
      putNull();
    } else {
      group.writers[field].write(value, 0, group.levels[field++]);
    }
  }

  public void putFloat(double value) {
    if (Double.isNaN(value)) {
      putNull();
    } else {
      group.writers[field].write((float) value, 0, group.levels[field++]);
    }
  }

  public void putText(String value) {
    group.writers[field].write(Binary.fromString(value), 0, group.levels[field++]);
  }

  public void putNull() {
    if (group.levels[field] == 0) {
      throw new IllegalStateException(schema.getFieldName(field) + " cannot be null");
    }
    group.writers[field++].writeNull(0, 0);
  }

  @Override
  public void close() throws IOException {
    flush();
    file.end(metadata);
    codecs.release();
  }

  private void count() throws IOException {
    if (++group.rows % ROWS_PER_CHECK == 0 && group.columns.getBufferedSize() > ROW_GROUP_BYTES) {
      flush();
      group = new RowGroup();
    }
  }

  private void flush() throws IOException {
    if (group.rows > 0) {
      group.records.flush();
      file.startBlock(group.rows);
      group.columns.flush();
      group.pages.flushToFileWriter(file);
      file.endBlock();
    }
  }

  private record Target(OutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return HadoopStreams.wrap(new FSDataOutputStream(CloseShieldOutputStream.wrap(out), null));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
