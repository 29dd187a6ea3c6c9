package org.adaptiveot.sources.points;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.ParquetTable;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Catalogue.BadTiles;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Tile;
import org.adaptiveot.sources.tiles.TileSplit;
import org.adaptiveot.sources.tiles.TileWriter;
import org.adaptiveot.sources.tiles.Workers;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PointScanTest {
  private static final Storage STORAGE = Storage.configured();
  private static final double[][] POINTS = {
    {536_753.031, 536_903.98}, {7_358_740.001, 7_358_889.99}, {124.75, -3.5}
  };
  private static final String HEADER =
      """
      ply
      format %s 1.0
      comment two points between a camera and a face
      element camera 1
      property list uchar short view
      element vertex 2
      property float z
      property double x
      property list uchar int neighbours
      property float64 y
      property uchar scalar_Classification
      element face 1
      property list uchar int vertex_indices
      end_header
      """;
  private static final String TEXT_PLY =
      HEADER.formatted("ascii")
          + "2 7 8\n124.75 536753.031 1 1 7358740.001 2\n-3.5 536903.98 0 7358889.99 200\n3 0 1 0\n";

  @TempDir Path folder;

  @Test
  void readsPlyInTextAndBothByteOrders() throws IOException {
    for (byte[] ply : plies()) {
      Tile tile = tile("a.ply", ply);

      assertHoldsThePoints(tile);
      assertThat(columns(tile, "classification")[0]).containsExactly(2, 200);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "536753.031 7358740.001 124.75\n536903.98 7358889.99 -3.5\n",
        "2\n536753.031 7358740.001 124.75 9\n536903.98 7358889.99 -3.5 8\n",
        "1\n536753.031 7358740.001 124.75 9\n1\n536903.98 7358889.99 -3.5 8\n",
        "a,536753.031,7358740.001,124.75\nb,536903.98,7358889.99,-3.5\n",
        "//X,Y,Z\n536753.031,7358740.001,124.75\n536903.98,7358889.99,-3.5\n",
        "id;Northing (m);Easting (m);Elevation (m)\n1;7358740,001;536753,031;124,75\n2;7358889,99;536903,98;-3,5\n",
      })
  void readsTextWithOrWithoutAHeader(String text) throws IOException {
    assertHoldsThePoints(tile("a.txt", text.getBytes(UTF_8)));
  }

  @Test
  void keepsIdsOf64BitsFromTextAndParquet() throws IOException {
    long[] ids = {7, (1L << 53) + 1, -(1L << 62) - 3};
    ByteArrayOutputStream parquet = new ByteArrayOutputStream();
    StringBuilder text = new StringBuilder("x,y,z,id\n");
    String columns = "required double x; required double y; required double z; required int64 id;";
    try (var table = new ParquetTable(columns, Map.of(), parquet)) {
      for (long id : ids) {
        text.append("1.5,2.5,3.5,").append(id).append('\n');
        table.row(
            () -> {
              Stream.of(1.5, 2.5, 3.5).forEach(table::putDouble);
              table.putLong(id);
            });
      }
    }

    assertThat(ids(tile("a.csv", text.toString().getBytes(UTF_8)))).containsExactly(ids);
    assertThat(ids(tile("a.parquet", parquet.toByteArray()))).containsExactly(ids);
    assertThat(ids(tile("b.csv", "x,y,z,id\n1,2,3,18000000000000000001\n".getBytes(UTF_8))))
        .containsExactly(Long.parseUnsignedLong("18000000000000000001"));
  }

  @Test
  void warnsOfNumbersThatNoIntegerOfLasHolds() throws IOException {
    assertThat(tile("a.csv", "x,y,z,id\n1,2,3,123456789012345678901\n".getBytes(UTF_8)).warnings())
        .singleElement()
        .asString()
        .contains("which are rounded, in id");
  }

  private static long[] ids(Tile tile) {
    assertThat(tile.warnings()).isEmpty();
    var id = tile.header(STORAGE).attribute("id").orElseThrow();
    byte[] records = tile.splits(100).get(0).records(STORAGE, List.of(id));
    return IntStream.range(0, (int) tile.points())
        .mapToLong(i -> id.stored(records, i * tile.recordLength()))
        .toArray();
  }

  @Test
  void readsParquet() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int32 class; required double Z; required double Y; required double X; }");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (var writer = new ParquetTable(schema, Map.of(), bytes)) {
      for (int i = 0; i < 2; i++) {
        writer.row(
            new SimpleGroup(schema)
                .append("class", 2 + i)
                .append("Z", POINTS[2][i])
                .append("Y", POINTS[1][i])
                .append("X", POINTS[0][i]));
      }
    }
    Tile tile = tile("a.parquet", bytes.toByteArray());

    assertHoldsThePoints(tile);
    assertThat(columns(tile, "classification")[0]).containsExactly(2, 3);
  }

  @Test
  void aCopyAsLasKeepsEveryNumericColumn() throws IOException {
    String text =
        "x,y,z,Class,intensity,red,gps_time,id,range,label\n1,2,3,6,-0.5,255,1e9,70000,0.1,a\n4,5,6,2,0.25,0,2.5,8,,b\n";
    Tile tile = tile("a.csv", text.getBytes(UTF_8));
    Path copy = folder.resolve("a.las");
    try (OutputStream out = Files.newOutputStream(copy)) {
      new TileWriter(STORAGE, List.of())
          .write(tile.splits(10).get(0), (dimension, point) -> 0, out);
    }

    assertThat(
            columns(tile(copy), "classification", "intensity_2", "red", "gps_time", "id", "range"))
        .isEqualTo(
            new double[][] {
              {6, 2}, {-0.5, 0.25}, {255, 0}, {1e9, 2.5}, {70_000, 8}, {0.1, Double.NaN}
            });
    assertThat(tile.warnings())
        .hasSize(2)
        .anyMatch(line -> line.contains("cannot keep: label"))
        .anyMatch(line -> line.contains("NaN, in range"));
  }

  @Test
  void takesTheSystemFromASidecarOrTheColumnsNames() throws IOException {
    Tile degrees =
        tile(
            "a.csv",
            "lat,lon,height (ft)\n44.050008612,-123.074969534,400\n44.06,-123.06,410\n"
                .getBytes(UTF_8));
    Files.writeString(folder.resolve("b.prj"), Crs.parse("EPSG:2992").wkt());

    assertThat(degrees.crs().describe()).contains("4326", "z in feet");
    assertThat(columns(degrees, "x")[0][0]).isCloseTo(-123.074969534, within(1e-12));
    assertThat(tile("b.xyz", "1 2 3\n".getBytes(UTF_8)).crs().epsg()).isEqualTo(2992);
  }

  @Test
  void takesUnitsFromARowBelowTheHeader() throws IOException {
    Tile tile = tile("a.csv", "x,y,z\nm,m,[ft]\n1,2,3\n".getBytes(UTF_8));

    assertThat(tile.crs().describe()).contains("x and y in metres, z in feet");
  }

  @Test
  void refusesAPtsFileThatWasCutShort() throws IOException {
    String text = "4\n1.5 2 3\n4.5 5 6\n7.5 8 9\n";

    assertThatThrownBy(() -> tile("a.pts", text.getBytes(UTF_8)))
        .hasMessageContaining("a.pts lacks 1 of");
    assertThatThrownBy(() -> tile("a.pts", (text + "1 1 1\n9\n2 2 2\n").getBytes(UTF_8)))
        .hasMessageContaining("a.pts lacks 8 of");
    assertThatThrownBy(() -> tile("a.pts", (text + "7").getBytes(UTF_8)))
        .hasMessageContaining("line 5");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 10.5 20.5 3/2 11.5 21.5 3/3 12.5 22.5 3 | seems to number the points",
        "1.5 2.5/3.5 4.5 | points need x, y and z",
        "a b c d/1 2 3 4 | no columns named x, y and z",
        "1 2 3/4 oops 6/7 8 9 | line 2, column 2",
        "1 2 3/4 5 -3.4e38 | cannot all be coordinates",
      })
  void refusesTextThatItWouldHaveToGuessAt(String rows, String message) {
    assertThatThrownBy(() -> tile("a.xyz", rows.replace('/', '\n').getBytes(UTF_8)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.xyz", message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "3 0 1 0 | | ends after 0 of its 1 face records",
        "face 1 | face 0 | more data than its header",
        "vertex 2 | vertex 9000000000000 | 4 values on line 18",
        "124.75 | nan | line 16: a coordinate is not a finite number",
        "float z | float w | no property z",
        "float z | quad z | line 7 is not PLY",
      })
  void refusesAPlyThatDisagreesWithItsHeader(String sound, String faulty, String message) {
    byte[] ply = TEXT_PLY.replace(sound, faulty == null ? "" : faulty).getBytes(UTF_8);

    assertThatThrownBy(() -> tile("a.ply", ply))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("a.ply", message);
  }

  @Test
  void splitsOfALargeFileGiveEveryPointOnce() throws IOException {
    int count = 260_000;
    String header =
        "ply\nformat binary_big_endian 1.0\nelement vertex %s\nproperty int x\nproperty char y\nproperty char z\nend_header\n"
            .formatted(count);
    ByteBuffer ply = ByteBuffer.allocate(header.length() + 6 * count).put(header.getBytes(UTF_8));
    IntStream.range(0, count).forEach(i -> ply.putInt(i).putShort((short) 0));

    List<TileSplit> splits = SerializationUtils.clone(tile("a.ply", ply.array())).splits(100_001);

    assertThat(
            splits.stream()
                .flatMapToDouble(split -> Arrays.stream(split.read(STORAGE).x()))
                .mapToInt(x -> (int) Math.round(x))
                .toArray())
        .isEqualTo(IntStream.range(0, count).toArray());
  }

  @Test
  void mutatedPliesEndInPointsOrOurOwnError() throws IOException {
    Random random = new Random(11);
    byte[] marks = "0123456789 \n-e".getBytes(UTF_8);
    int read = 0;
    for (int round = 0; round < 3000; round++) {
      byte[] ply = plies().get(round % 5);
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at =
            random.nextBoolean() ? random.nextInt(ply.length) : ply.length - 1 - random.nextInt(70);
        ply[at] =
            random.nextBoolean() ? (byte) random.nextInt() : marks[random.nextInt(marks.length)];
      }
      try {
        Tile tile =
            tile(
                "a.ply",
                random.nextInt(10) == 0 ? Arrays.copyOf(ply, random.nextInt(ply.length)) : ply);
        assertThat(columns(tile, "x")[0]).hasSize((int) tile.points());
        read++;
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("a.ply");
      }
    }
    assertThat(read).isBetween(150, 2700);
  }

  private static List<byte[]> plies() {
    return List.of(
        TEXT_PLY.getBytes(UTF_8),
        TEXT_PLY.replace('.', ',').replace('\n', '\r').getBytes(StandardCharsets.UTF_16),
        ("\uFEFF" + TEXT_PLY.replace("\n", " \r\n")).getBytes(UTF_8),
        binary("binary_little_endian", ByteOrder.LITTLE_ENDIAN),
        binary("binary_big_endian", ByteOrder.BIG_ENDIAN));
  }

  private static byte[] binary(String format, ByteOrder order) {
    ByteBuffer out =
        ByteBuffer.allocate(1000).order(order).put(HEADER.formatted(format).getBytes(UTF_8));
    out.put((byte) 2).putShort((short) 7).putShort((short) 8);
    out.putFloat(124.75f)
        .putDouble(POINTS[0][0])
        .put((byte) 1)
        .putInt(1)
        .putDouble(POINTS[1][0])
        .put((byte) 2);
    out.putFloat(-3.5f)
        .putDouble(POINTS[0][1])
        .put((byte) 0)
        .putDouble(POINTS[1][1])
        .put((byte) 200);
    out.put((byte) 3).putInt(0).putInt(1).putInt(0);
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void assertHoldsThePoints(Tile tile) {
    double[][] read = columns(SerializationUtils.clone(tile), "x", "y", "z");
    for (int axis = 0; axis < 3; axis++) {
      assertThat(read[axis]).containsExactly(POINTS[axis], within(2e-9));
    }
  }

  private static double[][] columns(Tile tile, String... names) {
    return tile.splits(Tile.USUAL_SPLIT).get(0).columns(STORAGE, List.of(names));
  }

  private Tile tile(String name, byte[] bytes) throws IOException {
    return tile(Files.write(folder.resolve(name), bytes));
  }

  private static Tile tile(Path path) {
    return Catalogue.of(
            STORAGE,
            Listing.of(STORAGE, path.toString()),
            TableOptions.DEFAULTS,
            BadTiles.REFUSE,
            Workers.HERE)
        .tiles()
        .get(0);
  }
}
