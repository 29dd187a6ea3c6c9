package org.adaptiveot.sources.tables;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.tables.CsvWriter.Formulas;
import org.adaptiveot.sources.tables.TableOptions.BadRows;
import org.adaptiveot.sources.tables.TableOptions.Decimal;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TextTableTest {
  private static final String CLEAN = "x,y\n1234.5,-2.25\n3,4\n";
  private static final List<List<Double>> VALUES =
      List.of(List.of(1234.5, -2.25), List.of(3.0, 4.0));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "\uFEFFx,y\r\n1234.5,-2.25\r\n3,4",
        "x,y\r1234.5,-2.25\r3,4\r\u001a",
        "Y,X\n-2.25,1234.5\n\n  \n4,3\n,\n",
        "x;y\n1234,5;-2,25\n3;4\n",
        "x;y\n1.234,5;-2,25\n3;4\n",
        "x;y\n1\u00A0234,5;\u22122,25\n3;4\n",
        "x,y\n\"1,234.5\",-2.25\n3,4\n",
        "x,y\n\"1234,5\",\"-2,25\"\n3,4\n",
        "x\ty\n1234,5\t-2,25\n3\t4\n",
        "x|y\n1234.5|-2.25\n3|4\n",
        "   x      y\n1234.5 \t-2.25\n   3      4  \n",
        "x y\n1234,5 -2,25\n3 4\n",
        "\"x\", \"y\"\n\"1234.5\", \"-2.25\"\n\"3\", \"4\"\n",
        "x,y,\n1234.5,-2.25,\n3,4,\n",
        "sep=;\nx;y\n1234.5;-2.25\n3;4\n",
        "Survey of the north pit\n\nx,y\n1.2345E3,-225e-2\n+3.,4\n",
        "North pit, second visit\n\nx,y\n1234.5,-2.25\n3,4\n",
        "North pit\nx y\n1234.5 -2.25\n3 4\n",
        "Export,\nRows,2\n\nx,y\n1234.5,-2.25\n3,4\n",
        "Position,\nx,y\nm,m\n1234.5,-2.25\n3,4\n",
        "# made by hand\n# x y\n1234.5 -2.25\n# a remark\n3 4\n",
        "//X,Y\n1234.5,-2.25\n3,4\n",
        "1234.5,-2.25\n3,4\n",
        "sep=,\n1234.5,-2.25\n3,4\n",
        "\"x\",\"y\"\n\"1234.5\",\"-2.25\"\n\"3\",\"4\"\n",
        "1234,5;-2,25\n3;4\n",
        ",x,y\n0,1234.5,-2.25\n1,3,4\n",
        "note,x,y\n\"a, \"\"b\"\"\nc\",1234.5,-2.25\n5\" pipe;1;2,3,4\n",
      })
  void readsEveryUsualFormAsTheCleanFile(String text) throws IOException {
    Table table = open(text);

    assertThat(table.numericColumns())
        .map(name -> name.toLowerCase(Locale.ROOT))
        .containsExactlyInAnyOrder("x", "y");
    assertThat(Tables.rows(table.splits(), "x", "y")).isEqualTo(VALUES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM"})
  void readsWideEncodingsWithOrWithoutGzip(String charset) throws IOException {
    byte[] bytes = CLEAN.getBytes(Charset.forName(charset));
    TableOptions stated =
        new TableOptions(charset.matches("UTF-16.E") ? charset : null, null, BadRows.REFUSE);

    assertThat(Tables.rows(open(bytes, stated).splits(), "x", "y")).isEqualTo(VALUES);
    assertThat(Tables.rows(open(gzip(bytes), stated).splits(), "x", "y")).isEqualTo(VALUES);
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("x,y\n1,2\n3,\n", "line 3, column 2 (y): the cell is empty"),
        Arguments.of("x,y\n1,2\n\nabc,4\n", "line 4, column 1 (x): 'abc' is not a finite number"),
        Arguments.of("x,y\nNaN,2\n3,4\n", "line 2, column 1 (x): 'NaN'"),
        Arguments.of("x,y\nfoo,bar\n3,4\n", "line 2, column 1 (x): 'foo'"),
        Arguments.of("1.5,abc\n3,4\n5,6\n", "line 1, column 2 (y): 'abc'"),
        Arguments.of("NaN,NaN\n3,4.5\n5,6\n", "line 1, column 1 (x): 'NaN'"),
        Arguments.of("x,y\n1,2\n1e999,4\n", "'1e999' is not a finite number"),
        Arguments.of("x,y\n1,2\n(3),0x4\n", "'(3)'"),
        Arguments.of("x,y\n1,2\n3,4f\n", "'4f'"),
        Arguments.of("x,y\n1,2\n3,4\n5\n", "line 4: the row has 1 cells"),
        Arguments.of("x,y\n1,2\n3,4\n1,234.5,6\n", "line 4: the row has 3 cells"),
        Arguments.of(
            "x,y\n1,5,2,5\n3,5,4,5\n", "the header has 2 names, but the rows below have 4"),
        Arguments.of("x,y\n1,2\n\"3,4\n5,6\n", "line 3: a quote opens a cell and is never closed"),
        Arguments.of("n,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: the last row is a total"),
        Arguments.of("x;y\n1.234;5\n2;6\n", "--decimal"),
        Arguments.of("x\ty\n1,234\t5\n2\t6\n", "--decimal"),
        Arguments.of("x;y\n1,5;5,5\n1.234;6\n", "line 3, column 1 (x): '1.234'"),
        Arguments.of("1,5\n2,5\n", "--decimal"),
        Arguments.of("x,x,y\n1,2,3\n", "2 columns named 'x'"),
        Arguments.of("a,y\n1,2\n", "has no column 'x'. Its columns are a, y"),
        Arguments.of("x,y\n", "is empty"),
        Arguments.of("", "is empty"),
        Arguments.of("<!DOCTYPE html><html>", "web page"),
        Arguments.of("PK\3\4", "workbook"),
        Arguments.of("x,y\n" + "1,".repeat(20_000), "more than 16384 cells"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void namesTheFileThePlaceAndTheCause(String text, String message) {
    assertThatThrownBy(() -> Tables.rows(open(text).splits(), "x", "y"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("table.csv", message);
  }

  @Test
  void refusesAnEndlessLineAndATruncatedGzip() throws IOException {
    byte[] whole = gzip((CLEAN + "5,6\n".repeat(100_000)).getBytes(UTF_8));
    byte[] cut = Arrays.copyOf(whole, whole.length - 20);

    assertThatThrownBy(() -> open("a".repeat(17 << 20))).hasMessageContaining("16 MiB");
    assertThatThrownBy(() -> Tables.rows(open(cut, TableOptions.DEFAULTS).splits(), "x"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("truncated");
  }

  @Test
  void theDecimalOptionSettlesWhatTheFileCannot() throws IOException {
    byte[] text = "x;y\n1.234;5,678\n".getBytes(UTF_8);

    assertThat(
            Tables.rows(
                open(text, new TableOptions(null, Decimal.COMMA, BadRows.REFUSE)).splits(),
                "x",
                "y"))
        .containsExactly(List.of(1234.0, 5.678));
    assertThat(
            Tables.rows(
                open(text, new TableOptions(null, Decimal.POINT, BadRows.REFUSE)).splits(),
                "x",
                "y"))
        .containsExactly(List.of(1.234, 5678.0));
  }

  @Test
  void readsOneColumnAndNumbersForNames() throws IOException {
    assertThat(Tables.rows(open("x\n1,5\n2\n3,25\n").splits(), "x"))
        .containsExactly(List.of(1.5), List.of(2.0), List.of(3.25));
    assertThatThrownBy(() -> Tables.rows(open("x\n1\n\"\"\n2\n").splits(), "x"))
        .hasMessageContaining("line 3, column 1 (x): the cell is empty");
    assertThat(open("height in m\n1.5\n2\n").numericColumns()).containsExactly("height in m");
    assertThat(open("0,1\n1.5,2\n2.5,3\n3.5,4\n").columns()).containsExactly("0", "1");
    assertThat(open("site,2019\na,2.5\nb,3.5\nc,4.5\n").numericColumns()).containsExactly("2019");
  }

  @Test
  void skipsAndCountsBadRows() throws IOException {
    byte[] text = "x,y\nNaN,1\n1234.5,-2.25\n,2\n7\n3,4\n".getBytes(UTF_8);
    Split split = open(text, new TableOptions(null, null, BadRows.SKIP)).splits().get(0);

    assertThat(Tables.rows(List.of(split), "x", "y")).isEqualTo(VALUES);
    assertThat(split.read(List.of("x", "y"), batch -> {})).isEqualTo(3);
  }

  @Test
  void asksForACodePageOnlyWhereTheTextMatters() throws IOException {
    byte[] text = "name,x\nG\u00F6tz,1\n".getBytes(Charset.forName("windows-1252"));

    assertThat(Tables.rows(open(text, TableOptions.DEFAULTS).splits(), "x"))
        .containsExactly(List.of(1.0));
    assertThatThrownBy(() -> Tables.csv(open(text, TableOptions.DEFAULTS), Formulas.RAW))
        .hasMessageContainingAll("line 2, column 1", "--encoding");
    assertThat(
            Tables.csv(open(text, new TableOptions("cp1252", null, BadRows.REFUSE)), Formulas.RAW))
        .isEqualTo("name,x,mapped_x\nG\u00F6tz,1,2.0\n");
  }

  @Test
  void passesCellsThroughAndDefusesFormulas() throws IOException {
    Table table =
        open(
            "id;=note;x;mapped_x\n007;=1+1;-1,50;0\n-8;\"a,\"\"b\"\"\";2;0\n-2,5;@SUM(A1);3;0\n1e5;-2+3;4;0\n");

    assertThat(Tables.csv(table, Formulas.ESCAPED))
        .isEqualTo(
            "id,'=note,x,mapped_x\n007,'=1+1,-1.50,-3.0\n-8,\"a,\"\"b\"\"\",2,4.0\n\"-2,5\",'@SUM(A1),3,6.0\n1e5,'-2+3,4,8.0\n");
    assertThat(Tables.csv(table, Formulas.RAW)).doesNotContain("'");
  }

  @Test
  void joinsAFoldersFilesByNameAndPassesOverTheRest() throws IOException {
    Files.writeString(folder.resolve("a (1).CSV"), "x,y\n1234.5,-2.25\n");
    Files.write(
        Files.createDirectory(folder.resolve("b")).resolve("part.tsv.gz"),
        gzip("Y\tX\n4\t3\n".getBytes(UTF_8)));
    for (String other : List.of("_SUCCESS", ".a.csv.crc", "README.txt", "map.png", "~$a.csv")) {
      Files.writeString(folder.resolve(other), "no table\nat all\n");
    }
    Files.writeString(folder.resolve("empty.csv"), "x,y\n");

    assertThat(Tables.csv(Tables.open(folder, TableOptions.DEFAULTS), Formulas.RAW))
        .isEqualTo("x,y,mapped_x\n1234.5,-2.25,2469.0\n3,4,6.0\n");
    assertThat(Tables.open(folder.resolve("*.CSV"), TableOptions.DEFAULTS).files()).hasSize(1);
    Files.writeString(folder.resolve("c.csv"), "x,z\n1,2\n");
    assertThatThrownBy(() -> Tables.open(folder, TableOptions.DEFAULTS))
        .hasMessageContaining("c.csv has the columns x, z");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void splitsOfAnySizeGiveEveryRowOnceAndCountLinesFromTheTop(String end) throws IOException {
    Random random = new Random(3);
    List<String> notes =
        List.of(
            "plain",
            "\"a,b\"",
            "\"two" + end + "lines\"",
            "\"q\"\"" + end + "7,1" + end + "\"",
            "");
    StringBuilder text = new StringBuilder("\uFEFFTitle" + end + "note,x" + end);
    List<List<Double>> expected = new ArrayList<>();
    for (int row = 0; row < 300; row++) {
      text.append(notes.get(random.nextInt(notes.size()))).append(',').append(row).append(end);
      expected.add(List.of((double) row));
    }
    Table table = open(text.toString());
    for (int bytes : new int[] {17, 64, 1000}) {
      List<Split> splits = table.splits(bytes).stream().map(SerializationUtils::clone).toList();
      assertThat(splits.size()).isGreaterThan(2);
      assertThat(Tables.rows(splits, "x")).isEqualTo(expected);
    }
    long lines = text.toString().lines().count();
    assertThatThrownBy(() -> Tables.rows(open(text + "a,b").splits(64), "x"))
        .hasMessageContaining("line " + (lines + 1) + ",");
  }

  @Test
  void parsesEveryNumberAsTheJdkDoes() throws IOException {
    Random random = new Random(1);
    List<String> formats = List.of("%s", "%.3f", "%.9f", "%.18e", "%.0f");
    List<String> cells = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(30) - 12);
      cells.add(String.format(Locale.ROOT, formats.get(i % formats.size()), value));
    }

    assertThat(Tables.rows(open("x\n" + String.join("\n", cells)).splits(), "x"))
        .isEqualTo(cells.stream().map(cell -> List.of(Double.valueOf(cell))).toList());
  }

  @Test
  void mutatedFilesEndInRowsOrOurOwnError() throws IOException {
    Random random = new Random(7);
    byte[] marks = "\",;\t \n\r#.-e0\0/".getBytes(UTF_8);
    int read = 0;
    for (int round = 0; round < 1500; round++) {
      byte[] text = "# t\nn,x,y\n\"a\",1.5,2\nb,3,4\n".getBytes(UTF_8);
      for (int edit = random.nextInt(6); edit >= 0; edit--) {
        text[random.nextInt(text.length)] =
            random.nextInt(8) == 0 ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];
      }
      try {
        read += Tables.csv(open(text, TableOptions.DEFAULTS), Formulas.ESCAPED).isEmpty() ? 0 : 1;
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("table.csv");
      }
    }
    assertThat(read).isBetween(100, 1400);
  }

  private Table open(String text) throws IOException {
    return open(text.getBytes(UTF_8), TableOptions.DEFAULTS);
  }

  private Table open(byte[] bytes, TableOptions options) throws IOException {
    return Tables.open(Files.write(folder.resolve("table.csv"), bytes), options);
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (GZIPOutputStream zip = new GZIPOutputStream(out)) {
      zip.write(bytes);
    }
    return out.toByteArray();
  }
}
