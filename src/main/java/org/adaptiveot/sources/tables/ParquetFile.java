package org.adaptiveot.sources.tables;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.FileWalk;
import org.adaptiveot.sources.InputFile;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.Column;

/**
 * A Parquet file, cut between its row groups. The folders named {@code key=value} right above it
 * add columns of text after its own. The index of a pandas table labels its rows, and counts as no
 * numeric column.
 *
 * @param groupBytes the stored size of each row group
 * @param partitions the values of the last columns
 */
record ParquetFile(
    InputFile file,
    TableOptions options,
    List<Column> columns,
    long[] groupBytes,
    List<String> partitions)
    implements TableFile {

  static Optional<TableFile> open(InputFile file, TableOptions options) throws IOException {
    try (ParquetFileReader reader = reader(file)) {
      if (reader.getRecordCount() == 0) {
        return Optional.empty();
      }
      List<Column> columns = new ArrayList<>();
      List<String> index = new ArrayList<>();
      new ObjectMapper()
          .readTree(reader.getFileMetaData().getKeyValueMetaData().getOrDefault("pandas", "{}"))
          .path("index_columns")
          .forEach(name -> index.add(name.asText()));
      for (Type field : reader.getFileMetaData().getSchema().getFields()) {
        columns.add(
            new Column(
                field.getName(),
                ParquetCells.isNumeric(field) && !index.contains(field.getName())));
      }

      List<String> partitions = new ArrayList<>();
      String folders =
          file.path().getParent().toUri().getPath().replaceFirst("(?s)^.*/[^/=]*(/|$)", "");
      FileWalk.partitions(folders)
          .forEach(
              (name, value) -> {
                if (columns.stream().noneMatch(column -> ColumnNames.match(column.name(), name))) {
                  columns.add(new Column(name, false));
                  partitions.add(value);
                }
              });
      long[] sizes =
          reader.getRowGroups().stream().mapToLong(BlockMetaData::getCompressedSize).toArray();
      return Optional.of(new ParquetFile(file, options, columns, sizes, partitions));
    }
  }

  /** The value of a column that a folder holds. */
  Optional<String> partition(int column) {
    int index = column - (columns.size() - partitions.size());
    return index < 0 ? Optional.empty() : Optional.of(partitions.get(index));
  }

  static ParquetFileReader reader(InputFile file) throws IOException {
    var source =
        new org.apache.parquet.io.InputFile() {
          @Override
          public long getLength() {
            return file.size();
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            return HadoopStreams.wrap(file.open());
          }

          @Override
          public String toString() {
            return "it";
          }
        };
    try {
      return ParquetFileReader.open(
          source,
          HadoopReadOptions.builder(file.storage().configuration())
              .usePageChecksumVerification(true)
              .build());
    } catch (RuntimeException e) {
      throw damaged(file, e);
    }
  }

  /** The library reports damage with unchecked exceptions of many kinds. */
  static InputException damaged(InputFile file, RuntimeException cause) {
    return new InputException(
        file + " is a truncated, damaged or encrypted Parquet file. Copy or export it again.",
        cause);
  }

  @Override
  public long[] cuts(long bytes) {
    LongStream.Builder cuts = LongStream.builder().add(0);
    long gathered = 0;
    for (int group = 0; group < groupBytes.length; group++) {
      gathered += groupBytes[group];
      if (gathered >= bytes || group == groupBytes.length - 1) {
        cuts.add(group + 1L);
        gathered = 0;
      }
    }
    return cuts.build().toArray();
  }

  @Override
  public Rows rows(long from, long to, Rows.Selection selection) throws IOException {
    for (int column : selection.numbers()) {
      if (partition(column).isPresent()) {
        throw new InputException(
            "%s has '%s' only in a folder's name, which is not read as a number. Save the table without partitioning by it."
                .formatted(file, names().get(column)));
      }
    }
    return new ParquetRows(this, (int) from, (int) to, selection);
  }
}
