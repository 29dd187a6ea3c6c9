package org.adaptiveot.jobs.series;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.Objects;
import org.adaptiveot.sources.tables.ParquetOutput;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/** Writes flat rows as Parquet, value by value and with no object for each. NaN becomes null. */
final class ParquetTable implements Closeable {
  private static final long ROW_GROUP_BYTES = 16 << 20;

  private final MessageType schema;
  private final ParquetWriter<Runnable> writer;
  private @Nullable RecordConsumer consumer;
  private int field;

  /**
   * @param columns as in Parquet's own notation: "required int64 place; optional float lod;"
   */
  ParquetTable(String columns, OutputStream out) throws IOException {
    schema = MessageTypeParser.parseMessageType("message rows {" + columns + "}");
    writer =
        new Builder(out)
            .withConf(new Configuration(false))
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(ROW_GROUP_BYTES)
            .withSizeStatisticsEnabled(false)
            .build();
  }

  /** Writes a row, for which {@code values} gives every column in turn. */
  void row(Runnable values) throws IOException {
    writer.write(values);
  }

  void putInt(int value) {
    start().addInteger(value);
    end();
  }

  void putLong(long value) {
    start().addLong(value);
    end();
  }

  void putDouble(double value) {
    start().addDouble(value);
    end();
  }

  void putFloat(double value) {
    if (Double.isNaN(value)) {
      putNull();
    } else {
      start().addFloat((float) value);
      end();
    }
  }

  void putText(String value) {
    start().addBinary(Binary.fromString(value));
    end();
  }

  void putNull() {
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
      return new WriteContext(schema, Map.of("adaptiveot.series", "" + SeriesStore.VERSION));
    }

    @Override
    public void prepareForWrite(RecordConsumer next) {
      consumer = next;
    }

    @Override
    public void write(Runnable values) {
      RecordConsumer out = Objects.requireNonNull(consumer);
      field = 0;
      out.startMessage();
      values.run();
      out.endMessage();
    }
  }

  private final class Builder extends ParquetWriter.Builder<Runnable, Builder> {
    Builder(OutputStream out) {
      super(new ParquetOutput(out));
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
}
