package org.adaptiveot.sources.spark;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.TileSplit;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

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
      return new ColumnarReader(storage, folders, schema, ((LasScan.Partition) partition).splits());
    }

    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      throw new UnsupportedOperationException("The las source reads only in columns");
    }
  }

  private final Storage storage;
  private final FolderColumns folders;
  private final String[] names;
  private final Iterator<TileSplit> splits;
  private final OnHeapColumnVector[] vectors;
  private final ColumnarBatch batch;

  // The split that is being handed over.
  private final List<Optional<Attribute>> attributes = new ArrayList<>();
  private final Map<String, Object> constants = new HashMap<>();
  private byte[] records = {};
  private int length = 1;
  private long first;
  private int done;

  private ColumnarReader(
      Storage storage, FolderColumns folders, StructType schema, List<TileSplit> splits) {
    this.folders = folders;
    this.storage = storage;
    this.splits = splits.iterator();
    names = schema.fieldNames();
    vectors = OnHeapColumnVector.allocateColumns(ROWS, schema);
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
    for (int column = 0; column < vectors.length; column++) {
      vectors[column].reset();
      Optional<Attribute> attribute = attributes.get(column);
      if (attribute.isPresent()) {
        fill(vectors[column], attribute.get(), rows);
      } else {
        fillAbsent(vectors[column], names[column], rows);
      }
    }
    batch.setNumRows(rows);
    done += rows;
    return true;
  }

  @Override
  public ColumnarBatch get() {
    return batch;
  }

  @Override
  public void close() {
    batch.close();
  }

  private void load(TileSplit split) {
    LasHeader header = split.tile().header(storage);
    attributes.clear();
    for (String name : names) {
      attributes.add(header.attribute(name));
    }
    records = split.records(storage, attributes.stream().flatMap(Optional::stream).toList());
    constants.clear();
    constants.putAll(folders.values(split.tile().file()));
    constants.put(LasTable.FILE, split.tile().file().toString());
    length = header.recordLength();
    first = split.first();
    done = 0;
  }

  private void fill(OnHeapColumnVector vector, Attribute attribute, int rows) {
    DataType type = vector.dataType();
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

  private void fillAbsent(OnHeapColumnVector vector, String name, int rows) {
    Object value = constants.get(name);
    if (name.equals(LasTable.INDEX)) {
      for (int row = 0; row < rows; row++) {
        vector.putLong(row, first + done + row);
      }
    } else if (value instanceof Integer number) {
      vector.putInts(0, rows, number);
    } else if (value instanceof Long number) {
      vector.putLongs(0, rows, number);
    } else if (value instanceof Double number) {
      vector.putDoubles(0, rows, number);
    } else if (value instanceof String text) {
      byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
      int start = vector.putByteArray(0, bytes);
      for (int row = 1; row < rows; row++) {
        vector.putArray(row, start, bytes.length);
      }
    } else {
      vector.putNulls(0, rows);
    }
  }
}
