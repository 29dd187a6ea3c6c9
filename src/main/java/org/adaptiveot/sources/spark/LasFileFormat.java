package org.adaptiveot.sources.spark;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.PointFormat;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.sources.points.PointRows;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.mapreduce.Job;
import org.apache.hadoop.mapreduce.TaskAttemptContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.OutputWriter;
import org.apache.spark.sql.execution.datasources.OutputWriterFactory;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.collection.immutable.Map;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Writes rows as tiles. Save modes, folders and the commit are Spark's, as for its own formats. */
public final class LasFileFormat implements FileFormat {
  @Override
  public Option<StructType> inferSchema(
      SparkSession spark, Map<String, String> options, Seq<FileStatus> files) {
    return Option.empty();
  }

  @Override
  public OutputWriterFactory prepareWrite(
      SparkSession spark, Job job, Map<String, String> options, StructType schema) {
    return new Factory(
        RowLayout.of(schema, new CaseInsensitiveStringMap(CollectionConverters.asJava(options))));
  }

  private static final class Factory extends OutputWriterFactory {
    private static final long serialVersionUID = 1L;

    private final RowLayout layout;

    Factory(RowLayout layout) {
      this.layout = layout;
    }

    @Override
    public String getFileExtension(TaskAttemptContext context) {
      return layout.compressed() ? ".laz" : ".las";
    }

    @Override
    public OutputWriter newInstance(String path, StructType schema, TaskAttemptContext context) {
      return new Rows(layout, path, schema.fields(), context);
    }
  }

  private static final class Rows extends OutputWriter {
    private final RowLayout layout;
    private final String path;
    private final StructField[] fields;
    private final TaskAttemptContext context;
    private final int standardBytes;
    private @Nullable LasWriter writer;
    private List<Attribute> targets = List.of();
    private byte[] blank = {};

    Rows(RowLayout layout, String path, StructField[] fields, TaskAttemptContext context) {
      this.layout = layout;
      this.path = path;
      this.fields = fields;
      this.context = context;
      standardBytes = new PointFormat(layout.format()).length();
    }

    @Override
    public void write(InternalRow row) {
      if (writer == null) {
        double[] first = new double[3];
        for (int k = 0; k < fields.length; k++) {
          int axis = PointRows.AXES.indexOf(layout.names().get(k).toLowerCase(Locale.ROOT));
          if (axis >= 0) {
            first[axis] = number(row.get(k, fields[k].dataType()));
          }
        }
        writer = begin(first);
      }
      byte[] record = blank.clone();
      for (int k = 0; k < fields.length; k++) {
        store(targets.get(k), record, row.get(k, fields[k].dataType()));
      }
      try {
        writer.add(record, 1);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public void close() {
      Path file = new Path(path);
      try (OutputStream out = file.getFileSystem(context.getConfiguration()).create(file, false)) {
        (writer == null ? begin(new double[3]) : writer).writeTo(out, Trailer.NONE);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    @Override
    public String path() {
      return path;
    }

    /** A point with no word on its returns is the first of one, since LAS has no return 0. */
    private LasWriter begin(double[] first) {
      LasHeader header = layout.header(first);
      targets = layout.targets(header);
      blank = new byte[header.recordLength()];
      for (String name : List.of("return_number", "number_of_returns")) {
        header.attribute(name).orElseThrow().set(blank, 0, 1);
      }
      return new LasWriter(header);
    }

    /** Null leaves a standard field blank, as a tile without it has it, and is NaN elsewhere. */
    private void store(Attribute target, byte[] record, @Nullable Object cell) {
      if (cell == null && !PointRows.AXES.contains(target.name()) && target.at() < standardBytes) {
        return;
      }
      try {
        boolean wide = target.type() == DataType.INT64 || target.type() == DataType.UINT64;
        if (wide && (cell instanceof Long || cell instanceof Decimal)) {
          BigInteger whole = new BigInteger(cell.toString()); // a double would round it
          boolean signed = target.type() == DataType.INT64;
          if (signed
              ? whole.bitLength() >= Long.SIZE
              : whole.signum() < 0 || whole.bitLength() > Long.SIZE) {
            throw new IllegalArgumentException();
          }
          LittleEndian.put64(record, target.at(), whole.longValue());
        } else {
          target.set(record, 0, number(cell));
        }
      } catch (IllegalArgumentException e) {
        throw new InputException(
            "LAS point format %d cannot hold %s in %s. Mend or drop such rows, or set the option pointFormat or scale."
                .formatted(layout.format(), cell, target.name()),
            e);
      }
    }

    private static double number(@Nullable Object cell) {
      if (cell instanceof Boolean flag) {
        return flag ? 1 : 0;
      }
      if (cell instanceof Decimal decimal) {
        return decimal.toDouble();
      }
      return cell == null ? Double.NaN : ((Number) cell).doubleValue();
    }
  }
}
