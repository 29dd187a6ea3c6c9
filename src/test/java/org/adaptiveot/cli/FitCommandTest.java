package org.adaptiveot.cli;

import static org.adaptiveot.testing.Clouds.closedForm;
import static org.adaptiveot.testing.Clouds.columns;
import static org.adaptiveot.testing.Clouds.csv;
import static org.adaptiveot.testing.Clouds.gap;
import static org.adaptiveot.testing.Clouds.gaussian;
import static org.adaptiveot.testing.Clouds.twoModes;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.adaptiveot.math.Kernel;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.Clouds;
import org.adaptiveot.testing.LocalSpark;
import org.adaptiveot.testing.OnExecutors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FitCommandTest {
  private static final String AFFINE = "--gaussians=0";
  private static final double[][] SOURCE = gaussian(80, 2, 1);
  private static final double[][] TARGET = gaussian(60, 2, 2);

  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({"1,default", "3,default", "8,default", "1,paper", "3,paper", "8,paper"})
  void quadraticsAloneGiveTheClosedFormMapBetweenGaussians(int dimension, String preset) {
    double[][] source = gaussian(400, dimension, 1);
    double[][] target = gaussian(300, dimension, 2);
    double[][] probe = gaussian(50, dimension, 3);

    Aot fit =
        fit(csv(file("a.csv"), source), csv(file("b.csv"), target), AFFINE, "--preset", preset);

    assertThat(fit.status()).as(fit.err()).isZero();
    assertThat(gap(images(csv(file("p.csv"), probe)), closedForm(source, target, probe)))
        .isLessThan(1e-6);
  }

  @Test
  void badInputEndsWithStatusTwoAndNamesTheFileAndTheCause() throws IOException {
    Path good = csv(file("good.csv"), SOURCE);
    Path tile = Clouds.tile(file("whole.laz"), gaussian(500, 3, 1));
    byte[] bytes = Files.readAllBytes(tile);
    Path cut = Files.write(file("cut.laz"), Arrays.copyOf(bytes, bytes.length / 2));

    refused(fit(file("absent.csv"), good), "absent.csv", "does not exist");
    refused(fit(good, Files.createFile(file("void.csv"))), "void.csv", "empty");
    refused(fit(good, Files.writeString(file("head.csv"), "x0,x1\n")), "head.csv", "empty");
    refused(fit(tile, cut), "cut.laz", "Copy it again");
    refused(
        fit(good, Files.writeString(file("nan.csv"), "x0,x1\n1,2\n3,NaN\n")),
        "nan.csv",
        "line 3",
        "NaN");
    refused(
        fit(good, csv(file("wide.csv"), gaussian(9, 3, 1))),
        "good.csv",
        "wide.csv",
        "differ in dimension");
    refused(fit(good, csv(file("other.csv"), "x0,y", TARGET)), "other.csv", "Rename");
    refused(fit(good, good, "--weight", "x1", "--columns", "x0"), "good.csv", "negative");
    refused(fit(good, good, "--weight", "mass"), "good.csv", "no column 'mass'");
    refused(fit(good, good, "--layers", "3"), "layers", "preset 'paper'");
    refused(fit(good, good, "--cost", "weights:1"), "1 weights", "2 columns");
    Path flat = Files.writeString(file("flat.csv"), "x0,x1\n1,0\n2,0\n3,0\n");
    refused(fit(flat, good), "flat.csv", "along x1");
    Path huge = csv(file("huge.csv"), gaussian(3, 257, 1));
    refused(fit(huge, huge), "257 numeric columns");
  }

  @Test
  void columnsMatchByNameAndIdAndWeightAreNoCoordinates() {
    double[][] shuffled =
        Stream.of(TARGET)
            .map(x -> new double[] {x[1], 7, x[0], x == TARGET[0] ? 0 : 2.5})
            .toArray(double[][]::new);
    Path source = csv(file("a.csv"), SOURCE);

    Aot fit = fit(source, csv(file("b.csv"), "X1,ID,x0,w", shuffled), "--weight", "w", AFFINE);

    assertThat(fit.err()).contains("a.csv has no column 'w'");
    double[][] counted = Arrays.copyOfRange(TARGET, 1, TARGET.length);
    assertThat(gap(images(source), closedForm(SOURCE, counted, SOURCE))).isLessThan(1e-9);
  }

  @Test
  void aPointCloudInTextIsFittedOnItsCoordinatesAlone() {
    Path cloud = csv(file("scan.xyz"), "x,y,z,intensity", gaussian(30, 4, 1));

    assertThat(fit(cloud, cloud, AFFINE).out()).contains(" on x, y, z, from 30 points");
  }

  @Test
  void theExecutorsFitTheDriversModelAndTheSummaryNamesTheirKernel() throws IOException {
    Path source = csv(file("a.csv"), gaussian(200, 1, 1));
    Path target = csv(file("b.csv"), twoModes(200, 1, 2));
    Files.writeString(target, Files.readString(target) + "n/a\n");
    fit(source, target, "--skip-bad-rows");
    String onDriver = Files.readString(file("model/model.json"));
    assertThat(summary().at("/kernel/executors")).isEmpty();

    Aot fit = OnExecutors.call(() -> fit(source, target, "--skip-bad-rows", "--overwrite"));

    assertThat(fit.err()).contains("Skipped 1 bad row");
    assertThat(file("model/model.json")).hasContent(onDriver);
    assertThat(summary().at("/kernel/driver").asText()).isEqualTo(Kernel.chosen().name());
    assertThat(summary().at("/kernel/executors/0").asText()).isEqualTo(Kernel.chosen().name());
    assertThat(summary().at("/target/skipped_rows").asInt()).isOne();
  }

  @Test
  void thePapersSweepsOnTheExecutorsGiveTheSameModelAndLeaveNothingCached() throws IOException {
    Path source = csv(file("a.csv"), gaussian(60, 1, 1));
    Path target = csv(file("b.csv"), twoModes(60, 1, 2));
    Object[] flags = {
      "--preset=paper", "--start=mixtures", "--layers=2", "--sweeps=2", "--steps=2", "--overwrite"
    };
    fit(source, target, flags);
    String onDriver = Files.readString(file("model/model.json"));
    int cached = LocalSpark.session().sparkContext().getPersistentRDDs().size();

    OnExecutors.call(() -> fit(source, target, flags));

    assertThat(summary().at("/kernel/executors")).isNotEmpty();
    assertThat(file("model/model.json")).hasContent(onDriver);
    assertThat(LocalSpark.session().sparkContext().getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void aFitThatDoesNotConvergeIsWrittenSaysSoAndEndsWithStatusThree() throws IOException {
    Path source = csv(file("a.csv"), gaussian(100, 1, 1));

    Aot fit =
        fit(
            source,
            csv(file("b.csv"), twoModes(100, 1, 2)),
            "--preset=paper",
            "--sweeps=1",
            "--layers=2",
            "--steps=1");

    assertThat(fit.status()).isEqualTo(3);
    assertThat(fit.out()).contains("NOT CONVERGED");
    assertThat(summary().get("converged").asBoolean()).isFalse();
    assertThat(summary().at("/settings/layers").asText()).isEqualTo("2");
    assertThat(file("model/report.html")).content().contains("did not converge");
    assertThat(
            Aot.run("apply", "--model", file("model"), "--input", source, "--output", file("o.csv"))
                .err())
        .contains("did not converge");
  }

  @Test
  void theReportShowsNamesAsTextAndAModelIsReplacedOnlyOnRequest() {
    Path source = csv(file("<b>.csv"), "<img src=x>,y", SOURCE);

    assertThat(fit(source, source, AFFINE).out()).contains("Wasserstein distance", "report.html");

    assertThat(file("model/report.html"))
        .content()
        .contains("&lt;img src=x&gt;", "Mapped source")
        .doesNotContain("<img", "<b>.csv");
    assertThat(file("model/_SUCCESS")).exists();
    assertThat(fit(source, source, AFFINE).err()).contains("--overwrite");
    assertThat(fit(source, source, AFFINE, "--overwrite").status()).isZero();
  }

  @Test
  void aPartialMapSaysWhatItKeptInBothDirections() throws IOException {
    double[][] source = gaussian(400, 2, 1);
    double[][] target = gaussian(400, 2, 1);
    for (int i = 0; i < 40; i++) {
      source[i][0] += 500;
      target[399 - i][1] -= 500;
    }
    Path from = csv(file("a.csv"), source);
    Path to = csv(file("b.csv"), target);
    refused(fit(from, to, "--strays", 0.1), "belongs to a partial map");
    refused(fit(from, to, "--partial", "--strays", 1), "strays must be", "below 1");

    Aot fit = fit(from, to, AFFINE, "--partial");

    assertThat(fit.out()).as(fit.err()).containsPattern("Kept (89|90).*% of the source");
    assertThat(summary().at("/kept/target").asDouble()).isBetween(0.89, 0.9001);
    assertThat(images(from)).hasDimensions(400, 2);
    assertThat(columns(file("out.csv"), "kept")[0]).containsExactly(0);
    assertThat(columns(file("out.csv"), "kept")[100]).containsExactly(1);
    Aot.run(
        "apply",
        "--model",
        file("model"),
        "--input",
        to,
        "--output",
        file("back.csv"),
        "--inverse");
    assertThat(columns(file("back.csv"), "kept")[399]).containsExactly(0);
    assertThat(columns(file("back.csv"), "kept")[100]).containsExactly(1);
  }

  private void refused(Aot run, String... parts) {
    assertThat(run.status()).as(run.err()).isEqualTo(2);
    assertThat(run.err()).contains(parts).doesNotContain("\tat ");
    assertThat(file("model")).doesNotExist();
  }

  private Aot fit(Path source, Path target, Object... flags) {
    Object[] words = {"fit", "--source", source, "--target", target, "--model", file("model")};
    return Aot.run(Stream.concat(Stream.of(words), Stream.of(flags)).toArray());
  }

  private double[][] images(Path points) {
    Aot.run("apply", "--model", file("model"), "--input", points, "--output", file("out.csv"));
    return columns(file("out.csv"), "mapped_");
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(file("model/summary.json").toFile());
  }

  private Path file(String name) {
    return folder.resolve(name);
  }
}
