package org.adaptiveot.sources.tables;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.GroupWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows as Parquet, value by value and with no object for each. NaN becomes null. Closing it
 * ends the file and leaves the stream open.
 */
public final class ParquetTable implements Closeable {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final MessageType schema;
  private final ParquetWriter<Runnable> writer;
  private @Nullable RecordConsumer consumer;
  private int field;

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
    Builder builder = new Builder(out).withExtraMetaData(metadata);
    // Measurements seldom repeat, and trying a dictionary on them is slow.
    schema.getColumns().stream()
        .filter(
            column ->
                List.of(PrimitiveTypeName.FLOAT, PrimitiveTypeName.DOUBLE)
                    .contains(column.getPrimitiveType().getPrimitiveTypeName()))
        .forEach(
            column -> builder.withDictionaryEncoding(String.join(".", column.getPath()), false));
    writer =
        builder
            .withConf(new Configuration(false))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withSizeStatisticsEnabled(false)
            .build();
  }

  /** Writes a row, for which {@code values} gives every column in turn. */
  public void row(Runnable values) throws IOException {
    writer.write(
        () -> {
          field = 0;
          Objects.requireNonNull(consumer).startMessage();
          values.run();
          consumer.endMessage();
        });
  }

  /** Writes a row that may hold lists and structures. */
  public void row(Group values) throws IOException {
    writer.write(() -> new GroupWriter(consumer, schema).write(values));
  }

  public void putInt(int value) {
    start().addInteger(value);
    end();
  }

  public void putLong(long value) {
    start().addLong(value);
    end();
  }

  public void putDouble(double value) {
    if (Double.isNaN(value)) {
      putNull();
    } else {
      start().addDouble(value);
      end();
    }
  }

  public void putFloat(double value) {
    if (Double.isNaN(value)) {
      putNull();
    } else {
      start().addFloat((float) value);
      end();
    }
  }

  public void putText(String value) {
    start().addBinary(Binary.fromString(value));
    end();
  }

  public void putNull() {
    field++;
  }

  @Override
  public void close() throws IOException {
    writer.close();
  }

  private RecordConsumer start() {
    RecordConsumer out = Objects.requireNonNull(consumer);
    out.startField(schema.getFieldName(field), field);
    return out;
  }

  private void end() {
    Objects.requireNonNull(consumer).endField(schema.getFieldName(field), field);
    field++;
  }

  private final class Support extends WriteSupport<Runnable> {
    @Override
    @SuppressWarnings("deprecation") // it is abstract too
    public WriteContext init(Configuration configuration) {
      return new WriteContext(schema, Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer next) {
      consumer = next;
    }

    @Override
    public void write(Runnable message) {
      message.run();
    }
  }

  private final class Builder extends ParquetWriter.Builder<Runnable, Builder> {
    Builder(OutputStream out) {
      super(new Target(out));
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // it is abstract too
    protected WriteSupport<Runnable> getWriteSupport(Configuration configuration) {
      return new Support();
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
