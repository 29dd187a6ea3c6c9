package org.adaptiveot.jobs.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.adaptiveot.core.Figures;
import org.adaptiveot.testing.Aot;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens the series that release 0.1.0 made of the first three scans. Never make it anew. */
public class StoredSeriesTest {
  private static final int POINTS = 2500;

  @TempDir Path folder;
  private Path stored;

  /** Hills in which a pit of 32 m³ is dug before the second scan. */
  public static Path scan(Path folder, int epoch) throws IOException {
    Random random = new Random(epoch);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < POINTS; i++) {
      double x = 20 * random.nextDouble();
      double y = 20 * random.nextDouble();
      double z = (StrictMath.sin(x / 2 + y * y / 150) + StrictMath.cos(y / 1.7)) / 2;
      z -= epoch > 0 && Math.max(Math.abs(x - 12), Math.abs(y - 12)) < 2 ? 2 : 0;
      text.append(Figures.text("%.3f %.3f %.3f\n", x, y, z + 0.005 * random.nextGaussian()));
    }
    Path file = Files.createDirectories(folder).resolve(2021 + epoch + "-06-01.xyz");
    return Files.setLastModifiedTime(Files.writeString(file, text), FileTime.fromMillis(0));
  }

  @BeforeEach
  void unpack() throws IOException {
    stored = folder.resolve("stored");
    try (var zip = new ZipInputStream(getClass().getResourceAsStream("/fixtures/series-v1.zip"))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Path file = stored.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.write(file, zip.readAllBytes());
        if (file.endsWith("series.json")) {
          Files.writeString(file, Files.readString(file).replace("/tmp/site", folder.toString()));
        }
        Files.setLastModifiedTime(file, entry.getLastModifiedTime());
      }
    }
    for (int epoch = 0; epoch < 4; epoch++) {
      scan(folder.resolve("scans"), epoch);
    }
  }

  private Aot run(Path out) {
    return Aot.run("series", "--epochs", folder.resolve("scans/*"), "--out", out);
  }

  private JsonNode done(Path out) throws IOException {
    Aot run = run(out);
    assertThat(run.status()).as(run.err()).isZero();
    return SeriesStore.JSON.readTree(out.resolve("summary.json").toFile());
  }

  @Test
  void takesAFurtherEpochWithTheResultsOfAFreshRun() throws IOException {
    Path fresh = folder.resolve("fresh");
    List<String> timings = List.of("timings");

    assertThat(((ObjectNode) done(stored)).remove(timings))
        .isEqualTo(((ObjectNode) done(fresh)).remove(timings));
    for (String name :
        List.of("places/part-00000.parquet", "histories/part-00000.parquet", "objects.csv")) {
      assertThat(stored.resolve(name)).hasSameBinaryContentAs(fresh.resolve(name));
    }
    assertThat(done(stored).get("compared")).isEmpty();
  }

  @Test
  void keepsTheComparisonOfAnEpochWhoseScansAreGoneUntilTheyAreBack() throws IOException {
    JsonNode old = SeriesStore.JSON.readTree(stored.resolve("summary.json").toFile());
    Files.delete(folder.resolve("scans/2022-06-01.xyz"));

    for (int compared : new int[] {2, 0}) {
      JsonNode summary = done(stored);
      assertThat(summary.get("compared")).hasSize(compared);
      assertThat(summary.at("/epochs/1/since_first")).isEqualTo(old.at("/epochs/1/since_first"));
      assertThat(summary.at("/epochs/1/news/volume").asDouble())
          .isCloseTo(32, withinPercentage(20));
      assertThat(summary.get("warnings").toString())
          .contains("2022-06-01.xyz are gone", "an older method");
    }
    scan(folder.resolve("scans"), 1);
    assertThat(done(stored).get("compared")).hasSize(3);
  }

  @Test
  void staysAsItIsIfWhatAKeptComparisonRestsOnIsGoneOrChanged() throws IOException {
    String old = Files.readString(stored.resolve("summary.json"));
    Path first = folder.resolve("scans/2021-06-01.xyz");
    Files.delete(folder.resolve("scans/2022-06-01.xyz"));
    Files.setLastModifiedTime(first, FileTime.fromMillis(5000));
    assertThat(run(stored).err()).contains("error: The scans of", "2022-06-01.xyz are gone");
    Files.delete(first);
    assertThat(run(stored).err()).contains("error: The scans of the first epoch", "kept as it is");

    assertThat(stored.resolve("summary.json")).hasContent(old);
    assertThat(stored.resolve(".aot-kept/epochs").toFile().list()).hasSize(2);
  }

  @Test
  void resumingRefusesTheWorkOfAnotherMethod() throws IOException {
    Path out = folder.resolve("pair");
    Object[] words = {
      "change", "--before", scan(folder, 0), "--after", scan(folder, 1), "--out", out, "--resume"
    };
    assertThat(Aot.run(words).status()).isZero();
    Path manifest = out.resolve(".aot-output");
    Files.writeString(
        manifest, Files.readString(manifest).replaceFirst("(method\":\")\\d+", "$11"));

    assertThat(Aot.run(words).err()).contains("Cannot resume", "(the version of the method)");
  }

  @Test
  void replacesNoFileThatWasEditedOrThatTheRunReads() throws IOException {
    Path objects = stored.resolve("objects.geojson");
    for (int release = 0; release < 2; release++) {
      Files.writeString(objects, "\n", StandardOpenOption.APPEND);
      Files.setLastModifiedTime(
          objects,
          FileTime.from(
              Files.getLastModifiedTime(stored.resolve("_SUCCESS"))
                  .toInstant()
                  .plusSeconds(release == 0 ? 60 : 0)));
      assertThat(run(stored).err()).contains("objects.geojson has been edited");
      Files.move(objects, folder.resolve("notes" + release));
      done(stored);
    }
    assertThat(
            Aot.run(
                    "series",
                    "--epochs",
                    folder.resolve("scans/*"),
                    "--out",
                    stored,
                    "--zones",
                    objects,
                    "--overwrite")
                .err())
        .contains("would replace the input");
  }
}
