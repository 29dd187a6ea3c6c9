package org.adaptiveot.sources.tables;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.testing.LocalSpark;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark's own reader and writer are the independent side. */
class ParquetTableTest {
  private static final String FLAT =
      "select '007' id, 1.25 x, -3L n, float(0.1) f, true b, date'2024-02-29' d,"
          + " timestamp'2024-02-29 12:00:00Z' t, '=1' s, double(null) gap";

  private final SparkSession spark = LocalSpark.session();
  @TempDir Path folder;

  @Test
  void writesEachTypeToCsvAsText() throws IOException {
    Table table = saved(spark.sql(FLAT));

    assertThat(table.numericColumns()).containsExactly("x", "n", "f", "gap");
    assertThat(Tables.csv(table, Formulas.ESCAPED))
        .isEqualTo(
            "id,x,n,f,b,d,t,s,gap,mapped_x\n007,1.25,-3,0.1,true,2024-02-29,2024-02-29T12:00:00Z,'=1,,2.5\n");
    assertThatThrownBy(() -> Tables.rows(table.splits(), "gap"))
        .hasMessageContaining("row 1, column 9 (gap): the cell is empty");
  }

  @Test
  void namesOrSkipsBadRowsAmongFloats() throws IOException {
    String rows = "(1.5d, 1f), (2d, float('nan')), (null, 3f), (4d, 0.25f)";
    Table table = saved(spark.sql("select * from values " + rows + " t(x, y)").coalesce(1));
    Table lenient =
        Tables.open(folder.resolve("in"), new TableOptions(null, null, TableOptions.BadRows.SKIP));

    assertThatThrownBy(() -> Tables.rows(table.splits(), "y", "x"))
        .hasMessageContaining("row 2, column 2 (y): 'NaN' is not a finite number");
    assertThatThrownBy(() -> Tables.rows(table.splits(), "x"))
        .hasMessageContaining("row 3, column 1 (x): the cell is empty");
    assertThat(Tables.rows(lenient.splits(), "y", "x"))
        .containsExactly(List.of(1.0, 1.5), List.of(0.25, 4.0));
  }

  @Test
  void keepsNestedTypesInParquet() throws IOException {
    Dataset<Row> input =
        spark.sql(FLAT + ", array(1, null) list, named_struct('a', map('k', 2)) nested");
    Table table = saved(input);

    Dataset<Row> copy = copied(table);

    assertThat(copy.drop("mapped_x").collectAsList()).isEqualTo(input.collectAsList());
    assertThat(copy.first().<Double>getAs("mapped_x")).isEqualTo(2.5);
    assertThatThrownBy(() -> Tables.csv(table, Formulas.RAW))
        .hasMessageContainingAll("list", "Parquet");
  }

  @Test
  void keepsTheColumnsThatPartitionFoldersHold() throws IOException {
    Path path = folder.resolve("in");
    spark.sql("select 1.5d x, 'a/b c' site").write().partitionBy("site").parquet(path.toString());
    Table table = Tables.open(path, TableOptions.DEFAULTS);

    assertThat(Tables.csv(table, Formulas.RAW)).isEqualTo("x,site,mapped_x\n1.5,a/b c,3.0\n");
    assertThat(copied(table).first().mkString("|")).isEqualTo("1.5|a/b c|3.0");
  }

  @Test
  void keepsTextAsTextInParquet() throws IOException {
    Path text = Files.writeString(folder.resolve("in.csv"), ";id;x\n0;007;1,5\n");

    Dataset<Row> copy = copied(Tables.open(text, TableOptions.DEFAULTS));

    assertThat(copy.columns()).containsExactly("column1", "id", "x", "mapped_x");
    assertThat(copy.first().mkString("|")).isEqualTo("0|007|1.5|3.0");
  }

  @Test
  void splitsBetweenRowGroupsAndRefusesATruncatedFile() throws IOException {
    Path path = folder.resolve("in");
    spark
        .range(0, 5000, 1, 1)
        .toDF("x")
        .write()
        .option("parquet.block.size", 4096)
        .parquet(path.toString());
    Table table = Tables.open(path, TableOptions.DEFAULTS);

    assertThat(table.splits(1).size()).isGreaterThan(3);
    assertThat(Tables.rows(table.splits(1), "x"))
        .isEqualTo(IntStream.range(0, 5000).mapToObj(i -> List.of((double) i)).toList());
    byte[] whole = Files.readAllBytes(Path.of(table.files().get(0).toString()));
    Path cut = Files.write(folder.resolve("cut.parquet"), Arrays.copyOf(whole, whole.length / 2));
    assertThatThrownBy(() -> Tables.open(cut, TableOptions.DEFAULTS))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("cut.parquet", "truncated");
  }

  private Table saved(Dataset<Row> rows) {
    rows.write().parquet(folder.resolve("in").toString());
    return Tables.open(folder.resolve("in"), TableOptions.DEFAULTS);
  }

  private Dataset<Row> copied(Table table) throws IOException {
    Path path = folder.resolve("out.parquet");
    try (OutputStream out = Files.newOutputStream(path)) {
      Tables.doubling(table).writeParquet(table.splits().get(0), out);
    }
    return spark.read().parquet(path.toString());
  }
}
