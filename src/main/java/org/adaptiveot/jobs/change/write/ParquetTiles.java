package org.adaptiveot.jobs.change.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.jobs.change.window.Dimension;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.Widening.Values;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.ParquetOutput;
import org.adaptiveot.sources.tiles.TileSplit;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** Writes a split as Parquet: a column for each of its attributes and each added dimension. */
final class ParquetTiles {
  /** Rows read at a time: every attribute takes eight bytes while it waits. */
  private static final int ROWS = 250_000;

  private ParquetTiles() {}

  static void write(Storage storage, TileSplit split, Values values, OutputStream out)
      throws IOException {
    List<ExtraDimension> added = Dimension.extras();
    List<String> ours = added.stream().map(ExtraDimension::name).toList();
    List<Attribute> kept = new ArrayList<>(split.tile().attributes(storage));
    if (kept.stream().map(Attribute::name).toList().containsAll(ours)) {
      kept.removeIf(attribute -> ours.contains(attribute.name())); // an earlier run's
    }
    List<Type> fields = new ArrayList<>();
    for (Attribute attribute : kept) {
      boolean namesake = ours.contains(attribute.name().toLowerCase(Locale.ROOT));
      fields.add(
          field(
              attribute.name() + (namesake ? "_input" : ""),
              attribute.isScaled() ? DataType.FLOAT64 : attribute.type()));
    }
    added.forEach(dimension -> fields.add(field(dimension.name(), dimension.type())));
    MessageType schema = new MessageType("points", fields);
    List<String> names = kept.stream().map(Attribute::name).toList();
    try (ParquetWriter<Group> writer = ParquetOutput.writer(schema, out)) {
      for (int done = 0; done < split.count(); done += ROWS) {
        TileSplit rows =
            new TileSplit(split.tile(), split.first() + done, Math.min(ROWS, split.count() - done));
        double[][] columns = rows.columns(storage, names);
        for (int i = 0; i < rows.count(); i++) {
          Group row = new SimpleGroup(schema);
          for (int k = 0; k < fields.size(); k++) {
            put(
                row,
                k,
                k < columns.length ? columns[k][i] : values.get(k - columns.length, done + i));
          }
          writer.write(row);
        }
      }
    }
  }

  private static Type field(String name, DataType type) {
    PrimitiveTypeName stored =
        switch (type) {
          case UINT8, INT8, UINT16, INT16, INT32 -> PrimitiveTypeName.INT32;
          case UINT32, INT64 -> PrimitiveTypeName.INT64;
          case FLOAT32 -> PrimitiveTypeName.FLOAT;
          case UINT64, FLOAT64 -> PrimitiveTypeName.DOUBLE;
        };
    return new PrimitiveType(Type.Repetition.OPTIONAL, stored, name);
  }

  /** NaN becomes null, which SQL's aggregates leave out. */
  private static void put(Group row, int field, double value) {
    if (!Double.isNaN(value)) {
      switch (row.getType().getType(field).asPrimitiveType().getPrimitiveTypeName()) {
        case INT32 -> row.add(field, (int) value);
        case INT64 -> row.add(field, (long) value);
        case FLOAT -> row.add(field, (float) value);
        default -> row.add(field, value);
      }
    }
  }
}
