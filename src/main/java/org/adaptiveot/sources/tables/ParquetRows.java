package org.adaptiveot.sources.tables;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.jobs.transport.files.Selection;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * The rows of consecutive row groups. Unless they are copied, only the selected columns are read.
 */
final class ParquetRows extends Rows {
  private final ParquetFile file;
  private final ParquetFileReader reader;
  private final MessageType schema;

  /** The selected columns' places in {@link #schema}. */
  private final int[] fields;

  private int groupsLeft;
  private long rowsLeft;
  private long rowNumber;
  private @Nullable RecordReader<Group> records;
  private Group row;

  /** If all that is read is flat floats, their readers, which make no object for a row. */
  private ColumnReader[] floats = {};

  private final GroupRecordConverter groups;

  ParquetRows(ParquetFile file, int from, int to, Selection selection) throws IOException {
    super(file, selection);
    this.file = file;
    reader = ParquetFile.reader(file.file());
    MessageType all = reader.getFileMetaData().getSchema();
    List<Type> wanted =
        IntStream.of(selection.numbers()).distinct().mapToObj(all::getType).toList();
    schema = selection.copying() ? all : new MessageType(all.getName(), wanted);
    fields =
        IntStream.of(selection.numbers())
            .map(i -> schema.getFieldIndex(all.getFieldName(i)))
            .toArray();
    reader.setRequestedSchema(schema);
    rowNumber =
        reader.getRowGroups().stream().limit(from).mapToLong(BlockMetaData::getRowCount).sum();
    for (int group = 0; group < from; group++) {
      reader.skipNextRowGroup();
    }
    groupsLeft = to - from;
    row = new SimpleGroup(schema);
    groups = new GroupRecordConverter(schema);
  }

  @Override
  boolean next() throws IOException {
    while (advance()) {
      if (floats.length > 0 && readFloats()) {
        return true;
      }
      int bad = 0;
      for (; bad < fields.length; bad++) {
        values[bad] = ParquetCells.number(row, fields[bad]);
        if (bad < selection.required() && !Double.isFinite(values[bad])) {
          break;
        }
      }
      if (bad == fields.length) {
        return true;
      }
      int field = fields[bad];
      String fault =
          row.getFieldRepetitionCount(field) == 0
              ? "the cell is empty."
              : ParquetCells.isFlat(schema.getType(field))
                  ? "'"
                      + ColumnNames.shown(ParquetCells.text(row, field))
                      + "' is not a finite number."
                  : "the cell is a list or a structure, not a number.";
      reject(inColumn(selection.numbers()[bad]) + fault);
    }
    return false;
  }

  private boolean advance() throws IOException {
    try {
      while (rowsLeft == 0) {
        PageReadStore pages = groupsLeft > 0 ? reader.readNextRowGroup() : null;
        if (pages == null) {
          return false;
        }
        groupsLeft--;
        rowsLeft = pages.getRowCount();
        open(pages);
      }
      rowsLeft--;
      rowNumber++;
      row = records == null ? row : records.read();
      return true;
    } catch (RuntimeException e) {
      throw ParquetFile.damaged(file.file(), e);
    }
  }

  private void open(PageReadStore pages) {
    String writer = reader.getFileMetaData().getCreatedBy();
    if (!selection.copying() && schema.getFields().stream().allMatch(ParquetCells::isFloat)) {
      var columns = new ColumnReadStoreImpl(pages, groups.getRootConverter(), schema, writer);
      floats =
          schema.getColumns().stream().map(columns::getColumnReader).toArray(ColumnReader[]::new);
    } else {
      records = new ColumnIOFactory(writer).getColumnIO(schema).getRecordReader(pages, groups);
    }
  }

  /** Whether the row is sound. If not, it becomes {@link #row}, so that its fault can be told. */
  private boolean readFloats() {
    try {
      boolean sound = true;
      for (int k = 0; k < fields.length; k++) {
        values[k] = ParquetCells.number(floats[fields[k]]);
        sound &= k >= selection.required() || Double.isFinite(values[k]);
      }
      if (!sound) {
        groups.getRootConverter().start();
        Stream.of(floats)
            .filter(ParquetCells::isSet)
            .forEach(ColumnReader::writeCurrentValueToConverter);
        row = groups.getCurrentRecord();
      }
      for (ColumnReader column : floats) {
        column.consume();
      }
      return sound;
    } catch (RuntimeException e) {
      throw ParquetFile.damaged(file.file(), e);
    }
  }

  @Override
  String text(int column) {
    if (column >= schema.getFieldCount()) {
      return file.partition(column).orElseThrow();
    }
    if (!ParquetCells.isFlat(schema.getType(column))) {
      throw new InputException(
          "%s%sCSV cannot hold lists or structures. Give the output a name that does not end in .csv, to get Parquet."
              .formatted(file.file(), inColumn(column)));
    }
    return row.getFieldRepetitionCount(column) == 0 ? "" : ParquetCells.text(row, column);
  }

  @Override
  BigDecimal exact(int value) {
    return ParquetCells.isFloat(schema.getType(fields[value]))
        ? new BigDecimal(values[value])
        : new BigDecimal(Notation.PLAIN.plain(ParquetCells.text(row, fields[value])));
  }

  @Override
  void copy(int column, CsvWriter out) {
    out.text(text(column));
  }

  @Override
  void copy(int column, Group target, int field) {
    if (column >= schema.getFieldCount()) {
      target.add(field, file.partition(column).orElseThrow());
      return;
    }
    Type type = schema.getType(column);
    for (int i = 0; i < row.getFieldRepetitionCount(column); i++) {
      if (!type.isPrimitive()) {
        target.add(field, row.getGroup(column, i));
        continue;
      }
      switch (type.asPrimitiveType().getPrimitiveTypeName()) {
        case BOOLEAN -> target.add(field, row.getBoolean(column, i));
        case INT32 -> target.add(field, row.getInteger(column, i));
        case INT64 -> target.add(field, row.getLong(column, i));
        case FLOAT -> target.add(field, row.getFloat(column, i));
        case DOUBLE -> target.add(field, row.getDouble(column, i));
        case INT96 -> target.add(field, row.getInt96(column, i));
        case BINARY, FIXED_LEN_BYTE_ARRAY -> target.add(field, row.getBinary(column, i));
      }
    }
  }

  @Override
  Type parquetType(int column, String name) {
    if (column >= schema.getFieldCount()) {
      return textType(name);
    }
    Type type = schema.getType(column);
    if (type instanceof GroupType group) {
      return Types.buildGroup(type.getRepetition())
          .as(type.getLogicalTypeAnnotation())
          .addFields(group.getFields().toArray(Type[]::new))
          .named(name);
    }
    PrimitiveType primitive = type.asPrimitiveType();
    return Types.primitive(primitive.getPrimitiveTypeName(), type.getRepetition())
        .length(primitive.getTypeLength())
        .as(type.getLogicalTypeAnnotation())
        .named(name);
  }

  @Override
  String place() {
    return "row " + rowNumber;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
