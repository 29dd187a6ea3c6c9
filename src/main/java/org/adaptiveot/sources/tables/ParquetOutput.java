package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/** Lets Parquet write one file to a stream that someone else opens and closes. */
public final class ParquetOutput implements OutputFile {
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final OutputStream out;

  public ParquetOutput(OutputStream out) {
    this.out = out;
  }

  /** A Snappy-compressed writer. Closing it ends the file and leaves the stream open. */
  public static ParquetWriter<Group> writer(MessageType schema, OutputStream out)
      throws IOException {
    return ExampleParquetWriter.builder(new ParquetOutput(out))
        .withConf(new Configuration(false))
        .withType(schema)
        .withCompressionCodec(CompressionCodecName.SNAPPY)
        .withRowGroupSize(ROW_GROUP_BYTES)
        .build();
  }

  @Override
  public PositionOutputStream create(long blockSizeHint) {
    return new PositionOutputStream() {
      private long position;

      @Override
      public long getPos() {
        return position;
      }

      @Override
      public void write(int b) throws IOException {
        out.write(b);
        position++;
      }

      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        position += length;
      }
    };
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
