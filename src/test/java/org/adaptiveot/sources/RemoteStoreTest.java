package org.adaptiveot.sources;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.adaptiveot.core.Progress;
import org.adaptiveot.core.Text;
import org.adaptiveot.jobs.change.ChangeJob;
import org.adaptiveot.jobs.change.engine.Engines;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.spark.SparkWhenLarge;
import org.adaptiveot.jobs.flags.ChangeFlags;
import org.adaptiveot.jobs.series.SeriesJob;
import org.adaptiveot.jobs.series.SeriesSettings;
import org.adaptiveot.jobs.series.StoredSeriesTest;
import org.adaptiveot.testing.LocalSpark;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

/** On a file system that is not local, has no locks, and has a password in its addresses. */
class RemoteStoreTest {
  private static final String SECRET = "s3cr@t";
  private static final String HOST = "store://surveyor:" + SECRET + "@host";
  private static final Storage STORAGE =
      new Storage(Map.of("fs.store.impl", Store.class.getName()));

  @TempDir Path folder;

  /** Local files under another scheme. */
  public static final class Store extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return new org.apache.hadoop.fs.Path(HOST + "/").toUri();
    }

    @Override
    public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}
  }

  private Output begun() {
    Output output = Output.at(STORAGE, HOST + folder, Output.Policy.OVERWRITE, List.of());
    output.begin(Map.of());
    return output;
  }

  @Test
  void aSecondRunIsKeptOutWhileTheFirstLives() {
    try (Output first = begun()) {
      first.result().writeText("a.txt", "first");
      assertThatThrownBy(this::begun)
          .hasMessageContaining("Another run")
          .hasMessageNotContaining(SECRET);
      first.commit();
    }
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("a.txt", "_SUCCESS", ".aot-output");
  }

  @Test
  void aRunThatStoodStillLosesItsLeaseAndCannotCommit() {
    Output first = begun();
    assertThat(folder.resolve(".aot-work/leases").toFile().listFiles())
        .allMatch(lease -> lease.setLastModified(0));
    try (Output second = begun()) {
      second.result().writeText("a.txt", "second");
      assertThatThrownBy(first::commit).hasMessageContaining("taken over");
      first.close();
      second.commit();
    }
    assertThat(folder.resolve("a.txt")).hasContent("second");
  }

  @ParameterizedTest
  @CsvSource({
    "s3a://KEY:a/b+c@bucket/x@y, s3a://KEY@bucket/x@y",
    "Cannot list ftp://me:p@ss word@host:21/a: no, Cannot list ftp://me@host:21/a: no",
    "hdfs://host:8020/me@x/a.las, hdfs://host:8020/me@x/a.las",
    "abfs://box@account.example/a:b, abfs://box@account.example/a:b"
  })
  void onlyAPasswordIsTakenOutOfAnAddress(String text, String shown) {
    assertThat(Text.redacted(text)).isEqualTo(shown);
  }

  @Test
  void aPasswordReachesNoFileAndNoMessageAtAnyStage() throws IOException {
    List<String> epochs =
        List.of(
            HOST + StoredSeriesTest.scan(folder, 0),
            HOST + StoredSeriesTest.scan(folder, 1),
            HOST + folder + "/missing");
    String zones =
        HOST
            + Files.writeString(
                folder.resolve("a.json"),
                "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[9,0],[0,30]]]}");
    ChangeSettings plain =
        CommandLine.populateCommand(new ChangeFlags(), "--zones", zones, "--stable", zones)
            .settings(epochs.get(0), epochs.get(1));
    Set<String> leaks = new TreeSet<>();
    Progress searching =
        new Progress() {
          @Override
          public void stage(String name) {
            warn(name);
            FileUtils.listFiles(folder.toFile(), null, true).stream()
                .filter(
                    file ->
                        Uncheck.get(
                                () -> FileUtils.readFileToString(file, StandardCharsets.ISO_8859_1))
                            .contains("s3cr"))
                .forEach(file -> leaks.add(file.getName()));
          }

          @Override
          public void warn(String message) {
            if (message.contains("s3cr")) {
              leaks.add(message);
            }
          }
        };
    Engines engines = new SparkWhenLarge(LocalSpark::session);

    new ChangeJob(engines, STORAGE, searching)
        .run(plain, HOST + folder + "/pair", Output.Policy.NEW);
    SeriesSettings series = new SeriesSettings(epochs, plain, SeriesSettings.BadEpochs.SKIP);
    new SeriesJob(engines, STORAGE, searching)
        .run(series, HOST + folder + "/series", Output.Policy.NEW);
    searching.stage("done");

    assertThat(leaks).isEmpty();
    assertThat(folder.resolve("series/summary.json")).content().contains("store://surveyor@host");
  }
}
