package org.adaptiveot.jobs.change.write;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.adaptiveot.jobs.change.window.Dimension;
import org.adaptiveot.las.Attribute;
import org.adaptiveot.las.DataType;
import org.adaptiveot.las.ExtraDimension;
import org.adaptiveot.las.Widening.Values;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.ParquetTable;
import org.adaptiveot.sources.tiles.TileSplit;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Writes a split as Parquet: a column for each of its attributes and each added dimension. */
final class ParquetTiles {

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
    byte[] records = split.records(storage, kept);
    try (ParquetTable table = new ParquetTable(schema, Map.of(), out)) {
      for (int i = 0; i < split.count(); i++) {
        int point = i;
        table.row(
            () -> {
              int record = point * split.tile().recordLength();
              for (int k = 0; k < fields.size(); k++) {
                Attribute own = k < kept.size() ? kept.get(k) : null;
                double value =
                    own == null ? values.get(k - kept.size(), point) : own.get(records, record);
                switch (fields.get(k).asPrimitiveType().getPrimitiveTypeName()) {
                  case INT32 -> table.putInt((int) value);
                  case INT64 ->
                      table.putLong(own == null ? (long) value : own.stored(records, record));
                  case FLOAT -> table.putFloat(value);
                  default -> table.putDouble(value);
                }
              }
            });
      }
    }
  }

  private static Type field(String name, DataType type) {
    PrimitiveTypeName stored =
        switch (type) {
          case UINT8, INT8, UINT16, INT16, INT32 -> PrimitiveTypeName.INT32;
          case UINT32, INT64, UINT64 -> PrimitiveTypeName.INT64;
          case FLOAT32 -> PrimitiveTypeName.FLOAT;
          case FLOAT64 -> PrimitiveTypeName.DOUBLE;
        };
    return Types.optional(stored)
        .as(type == DataType.UINT64 ? LogicalTypeAnnotation.intType(Long.SIZE, false) : null)
        .named(name);
  }
}
