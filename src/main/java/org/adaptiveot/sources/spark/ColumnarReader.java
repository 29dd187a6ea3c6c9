package org.adaptiveot.sources.spark;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.TileFile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.execution.vectorized.ColumnVectorUtils;
import org.apache.spark.sql.execution.vectorized.ConstantColumnVector;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.unsafe.types.UTF8String;

/** Reads a partition's splits one at a time and hands them to Spark as batches of columns. */
final class ColumnarReader implements PartitionReader<ColumnarBatch> {
  private static final int ROWS = 4096;

  record Factory(Storage storage, FolderColumns folders, StructType schema)
      implements PartitionReaderFactory {
    @Override
    public boolean supportColumnarReads(InputPartition partition) {
      return true;
    }

    @Override
    public PartitionReader<ColumnarBatch> createColumnarReader(InputPartition partition) {
      return new ColumnarReader(this, ((LasScan.Partition) partition).splits());
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("The las source reads only in columns");
    }
  }

  private final Factory source;
  private final Iterator<TileSplit> splits;
  private final ColumnVector[] vectors;
  private final ColumnarBatch batch;

  // The split that is being handed over, and what fills its columns with so many rows.
  private final List<IntConsumer> fillers = new ArrayList<>();
  private byte[] records = {};
  private int length = 1;
  private int done;

  private ColumnarReader(Factory source, List<TileSplit> splits) {
    this.source = source;
    this.splits = splits.iterator();
    vectors = new ColumnVector[source.schema.length()];
    batch = new ColumnarBatch(vectors);
  }

  @Override
  public boolean next() {
    while (done == records.length / length) {
      if (!splits.hasNext()) {
        return false;
      }
      load(splits.next());
    }
    int rows = Math.min(ROWS, records.length / length - done);
    fillers.forEach(filler -> filler.accept(rows));
    batch.setNumRows(rows);
    done += rows;
    return true;
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public void close() {} // the vectors are on the heap

  private void load(TileSplit split) {
    LasHeader header = split.tile().header(source.storage);
    List<Attribute> wanted = new ArrayList<>();
    fillers.clear();
    for (int column = 0; column < vectors.length; column++) {
      StructField field = source.schema.fields()[column];
      Optional<Attribute> attribute = header.attribute(field.name());
      OnHeapColumnVector vector = new OnHeapColumnVector(ROWS, field.dataType());
      vectors[column] = vector;
      if (attribute.isPresent()) {
        wanted.add(attribute.get());
        fillers.add(rows -> fill(vector, attribute.get(), rows));
      } else if (field.name().equals(LasTable.INDEX)) {
        fillers.add(
            rows ->
                IntStream.range(0, rows)
                    .forEach(row -> vector.putLong(row, split.first() + done + row)));
      } else {
        vectors[column] = constant(field, split.tile().file());
      }
    }
    records = split.records(source.storage, wanted);
    length = header.recordLength();
    done = 0;
  }

  private void fill(OnHeapColumnVector vector, Attribute attribute, int rows) {
    DataType type = vector.dataType();
    vector.reset();
    for (int row = 0, at = done * length; row < rows; row++, at += length) {
      if (type instanceof DoubleType) {
        vector.putDouble(row, attribute.get(records, at));
      } else if (type instanceof FloatType) {
        vector.putFloat(row, (float) attribute.get(records, at));
      } else if (type instanceof IntegerType) {
        vector.putInt(row, (int) attribute.stored(records, at));
      } else if (type instanceof LongType) {
        vector.putLong(row, attribute.stored(records, at));
      } else if (type instanceof BooleanType) {
        vector.putBoolean(row, attribute.stored(records, at) != 0);
      } else {
        long stored = attribute.stored(records, at);
        BigDecimal value =
            attribute.get(records, at) < 0
                ? BigDecimal.valueOf(stored)
                : new BigDecimal(Long.toUnsignedString(stored));
        vector.putDecimal(row, Decimal.apply(value), LasColumns.UINT64_DIGITS);
      }
    }
  }

  private ColumnVector constant(StructField field, TileFile file) {
    Object value =
        field.name().equals(LasTable.FILE)
            ? UTF8String.fromString(file.toString())
            : source.folders.value(file, field.name());
    ConstantColumnVector vector = new ConstantColumnVector(ROWS, field.dataType());
    ColumnVectorUtils.populate(vector, new GenericInternalRow(new Object[] {value}), 0);
    return vector;
  }
}
