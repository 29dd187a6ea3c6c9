package org.adaptiveot.cli;

import static org.adaptiveot.testing.Clouds.closedForm;
import static org.adaptiveot.testing.Clouds.columns;
import static org.adaptiveot.testing.Clouds.csv;
import static org.adaptiveot.testing.Clouds.gap;
import static org.adaptiveot.testing.Clouds.gaussian;
import static org.adaptiveot.testing.Clouds.tile;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.game.Block;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tables.Table;
import org.adaptiveot.sources.tables.TableOptions;
import org.adaptiveot.sources.tiles.Catalogue;
import org.adaptiveot.sources.tiles.Listing;
import org.adaptiveot.sources.tiles.Workers;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.Needs;
import org.adaptiveot.testing.OnExecutors;
import org.adaptiveot.testing.TileFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code apply} and {@code barycenter}, from each kind of input to each kind of output. */
class ApplyCommandTest {
  private static final double[][] SOURCE = millimetres(gaussian(90, 3, 1));
  private static final double[][] TARGET = millimetres(gaussian(70, 3, 2));
  private static final double[][] IMAGES = closedForm(SOURCE, TARGET, SOURCE);
  private static final List<String> MAPPED = List.of("mapped_x", "mapped_y", "mapped_z");
  private static final double ROUNDING = 1e-9;

  @TempDir private Path folder;

  @BeforeEach
  void fitATileToATable() throws IOException {
    tile(file("a.laz"), SOURCE);
    csv(file("b.csv"), "x,y,z", TARGET);
    train("fit", "--gaussians=0");
  }

  @Test
  void aTableKeepsItsCellsAndItsOrderOnTheDriverAndOnTheExecutors() throws IOException {
    Files.createDirectory(file("rows"));
    Files.writeString(file("rows/1.csv"), "id,Z,y,x,note\n007,0,1,2,=1+1\n");
    Files.writeString(file("rows/2.csv"), "id;x;y;z;note\n003;1,5;2;3;b\n");

    apply("rows", "here.csv");
    OnExecutors.call(() -> apply("rows", "there.csv"));

    List<String> lines = Files.readAllLines(file("here.csv"));
    assertThat(lines.get(0)).isEqualTo("id,Z,y,x,note,mapped_x,mapped_y,mapped_z");
    assertThat(lines.get(1)).startsWith("007,0,1,2,'=1+1,");
    double[][] expected = closedForm(SOURCE, TARGET, new double[][] {{2, 1, 0}, {1.5, 2, 3}});
    assertThat(gap(columns(file("here.csv"), "mapped_"), expected)).isLessThan(ROUNDING);
    assertThat(file("there.csv")).hasSameBinaryContentAs(file("here.csv"));
  }

  @Test
  void mapsTheCellsOfAGrid() throws IOException {
    Files.writeString(
        file("g.asc"), "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 2\n5 7\n");

    apply("g.asc", "g.csv");

    double[][] expected = closedForm(SOURCE, TARGET, new double[][] {{1, 1, 5}, {3, 1, 7}});
    assertThat(gap(columns(file("g.csv"), "mapped_"), expected)).isLessThan(ROUNDING);
  }

  @Test
  void onlyTheCopyOfCopcMayBeNamedSo() throws IOException {
    Files.copy(Needs.shared("data/formats/rlas_example.copc.laz"), file("c.copc.laz"));

    apply("c.copc.laz", "out.copc.laz");

    assertThat(TileFiles.tile(file("out.copc.laz")).isCopc(TileFiles.STORAGE)).isTrue();
    assertThat(apply("a.laz", "plain.copc.laz").err()).contains("is LAZ");
  }

  @Test
  void goesPartOfTheWayAndComesBackThroughParquet() {
    csv(file("a.csv"), "x,y,z", SOURCE);

    apply("a.csv", "half.parquet", "--time", "0.5");
    apply(
        "half.parquet",
        "back.csv",
        "--time",
        "0.5",
        "--inverse",
        "--columns",
        String.join(",", MAPPED));

    assertThat(gap(table("half.parquet", MAPPED), halfway())).isLessThan(ROUNDING);
    assertThat(gap(columns(file("back.csv"), "mapped_mapped_"), SOURCE)).isLessThan(ROUNDING);
  }

  @Test
  void tilesKeepTheirNamesAndAttributesInEveryForm() throws IOException {
    Files.createDirectories(file("tiles/east"));
    tile(file("tiles/east/1.laz"), Arrays.copyOf(SOURCE, 30));
    tile(file("tiles/west.las"), Arrays.copyOfRange(SOURCE, 30, SOURCE.length));

    OnExecutors.call(() -> apply("tiles", "out"));
    apply("a.laz", "one.laz");
    apply("tiles", "out.csv");
    apply("tiles", "out.parquet");

    assertThat(file("out/east/1.laz")).exists();
    assertThat(gap(cloud("out", MAPPED), IMAGES)).isLessThan(ROUNDING);
    assertThat(gap(cloud("one.laz", MAPPED), IMAGES)).isLessThan(ROUNDING);
    assertThat(gap(cloud("one.laz", List.of("x", "y", "z")), SOURCE)).isLessThan(ROUNDING);
    assertThat(gap(columns(file("out.csv"), "mapped_"), IMAGES)).isLessThan(ROUNDING);
    assertThat(columns(file("out.csv"), "classification")[0]).containsExactly(2);
    assertThat(gap(table("out.parquet", MAPPED), IMAGES)).isLessThan(ROUNDING);
  }

  @ParameterizedTest
  @CsvSource({"compare, --seed=0, log_ratio", "fit, --partial, kept"})
  void tilesGetTheColumnsThatATableGetsHoweverMany(String command, String flag, String added) {
    csv(file("a.csv"), "x,y,z", SOURCE);
    train(command, "--overwrite", flag);

    apply("a.csv", "rows.csv");
    apply("a.laz", "one.laz");
    apply("a.laz", "one.csv");

    double[][] expected = columns(file("rows.csv"), added);
    assertThat(gap(cloud("one.laz", List.of(added)), expected)).isLessThan(ROUNDING);
    assertThat(gap(columns(file("one.csv"), added), expected)).isLessThan(ROUNDING);
  }

  @Test
  void whatCannotBeWrittenIsRefusedAndLeavesNothing() throws IOException {
    Files.writeString(file("bad.csv"), "x,y,z\n1,2,3\n4,,6\n");
    csv(file("plane.csv"), "x,y", gaussian(5, 2, 1));
    List<Path> before = listing();

    assertThat(apply("bad.csv", "out.csv").err()).contains("bad.csv", "line 3");
    assertThat(apply("bad.csv", "out").err()).contains("bad.csv", "line 3");
    assertThat(apply("plane.csv", "out.csv").err()).contains("plane.csv has no column z");
    assertThat(apply("b.csv", "out.las").err()).contains("is a table");
    assertThat(apply("a.laz", "out.las").err()).contains("End the output's name in .laz");
    assertThat(apply("b.csv", "out.tsv").err()).contains("Cannot write");
    assertThat(apply("b.csv", "out.csv", "--time=2").err()).contains("between 0");
    assertThat(apply("b.csv", "b.csv", "--overwrite").err()).contains("would replace the input");
    assertThat(apply("b.csv", "plane.csv").err()).contains("--overwrite");

    assertThat(listing()).isEqualTo(before);
    assertThat(apply("bad.csv", "out.csv", "--skip-bad-rows").err()).contains("Skipped 1 bad row");
  }

  @Test
  void aBarycenterOfTwoIsTheInterpolantAtTheirWeights() throws IOException {
    tile(file("b.las"), TARGET);

    Aot even = barycenter("b.csv", "mean.csv");
    barycenter("b.csv", "end.parquet", "--weights", "0,2");
    barycenter("b.las", "mean.laz");

    assertThat(even.status()).as(even.err()).isZero();
    assertThat(file("mean.csv")).content().startsWith("x,y,z\n");
    assertThat(gap(columns(file("mean.csv"), ""), halfway())).isLessThan(ROUNDING);
    assertThat(gap(table("end.parquet", List.of("x", "y", "z")), TARGET)).isLessThan(ROUNDING);
    assertThat(gap(cloud("mean.laz", List.of("x", "y", "z")), halfway())).isLessThan(0.00051);
    assertThat(barycenter("b.csv", "no.csv", "--weights", "1").err()).contains("that is 2, not 1");
    assertThat(barycenter("b.csv", "no.laz").err()).contains("point clouds");
  }

  private void train(String command, Object... flags) {
    Object[] words = {
      command, "--source", file("a.laz"), "--target", file("b.csv"), "--model", file("model")
    };
    Aot.run(Stream.concat(Stream.of(words), Stream.of(flags)).toArray());
  }

  private Aot apply(String input, String output, Object... flags) {
    Object[] words = {
      "apply", "--model", file("model"), "--input", file(input), "--output", file(output)
    };
    return Aot.run(Stream.concat(Stream.of(words), Stream.of(flags)).toArray());
  }

  private Aot barycenter(String second, String output, Object... flags) {
    Object[] words = {
      "barycenter",
      "--gaussians=0",
      "--input",
      file("a.laz"),
      "--input",
      file(second),
      "--output",
      file(output)
    };
    return Aot.run(Stream.concat(Stream.of(words), Stream.of(flags)).toArray());
  }

  private double[][] table(String name, List<String> columns) {
    List<double[][]> batches = new ArrayList<>();
    Table.open(file(name).toString(), Storage.configured(), TableOptions.DEFAULTS)
        .splits()
        .forEach(split -> split.read(columns, batches::add));
    return rows(batches.stream());
  }

  private double[][] cloud(String name, List<String> columns) {
    Storage storage = Storage.configured();
    Catalogue tiles =
        Catalogue.of(
            storage,
            Listing.of(storage, file(name).toString()),
            TableOptions.DEFAULTS,
            Catalogue.BadTiles.REFUSE,
            Workers.HERE);
    return rows(tiles.splits(1000).stream().map(split -> split.columns(storage, columns)));
  }

  private static double[][] rows(Stream<double[][]> batches) {
    return Block.joined(batches.map(batch -> new Block(batch, batch[0], 0)).toList()).rows();
  }

  private List<Path> listing() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.sorted().toList();
    }
  }

  private static double[][] halfway() {
    double[][] points = new double[SOURCE.length][3];
    for (int k = 0; k < 3 * points.length; k++) {
      points[k / 3][k % 3] = (SOURCE[k / 3][k % 3] + IMAGES[k / 3][k % 3]) / 2;
    }
    return points;
  }

  private static double[][] millimetres(double[][] points) {
    return Stream.of(points)
        .map(x -> Arrays.stream(x).map(v -> Math.round(1000 * v) / 1000.0).toArray())
        .toArray(double[][]::new);
  }

  private Path file(String name) {
    return folder.resolve(name);
  }
}
