package org.adaptiveot.jobs.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.adaptiveot.las.Grid;
import org.adaptiveot.las.LasHeader;
import org.adaptiveot.las.LasWriter;
import org.adaptiveot.las.Trailer;
import org.adaptiveot.sources.Storage;
import org.adaptiveot.sources.tiles.EpochDate;
import org.adaptiveot.testing.Aot;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimelineTest {
  /** 2024-05-17T09:30:00 as adjusted standard GPS time. */
  private static final double MAY_17 = 1_715_938_200 - 315_964_800 - 1e9;

  private static final double DAY = 86_400;

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "scan_2024-05-17.laz | 2024-05-17",
        "20240517_north | 2024-05-17",
        "2024/5/7/all.las | 2024-05-07",
        "2024-05-17T0930 | 2024-05-17T09:30:00",
        "2024-05-17 09-30-15.e57 | 2024-05-17T09:30:15",
        "20240517093015.laz | 2024-05-17T09:30:15",
        "170117_120041.laz | 2017-01-17T12:00:41",
        "Hang 17.05.2024 | 2024-05-17",
        "17May2024 | 2024-05-17",
        "May 17, 2024 | 2024-05-17",
        "2019_october | 2019-10",
        "2019-10.laz | 2019-10",
        "survey 2019 | 2019",
        "05-06-2024.laz |",
        "2024-13-45 |",
        "tile_620000_4830000.laz |",
        "07.laz |"
      })
  void aNameGivesItsDateOrNoneIfThatIsInDoubt(String name, String date) {
    assertThat(EpochDate.inName(name).map(EpochDate::text).orElse(null)).isEqualTo(date);
  }

  private Path file(String name, double gpsTime, int standardTime, int dayOf2025)
      throws IOException {
    LasHeader header = LasHeader.of(1, Grid.of(0.001, 0, 0, 0));
    ByteBuffer identity = ByteBuffer.wrap(header.identity()).order(ByteOrder.LITTLE_ENDIAN);
    identity.put(6, (byte) standardTime).putShort(90, (short) dayOf2025).putShort(92, (short) 2025);
    LasWriter writer = new LasWriter(header);
    double[] one = {1};
    writer.add(Map.of("x", one, "y", one, "z", one, "gps_time", new double[] {gpsTime}));
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    try (var out = Files.newOutputStream(file)) {
      writer.writeTo(out, Trailer.NONE);
    }
    return file;
  }

  private List<EpochFiles> epochs(Path... paths) {
    return EpochFiles.list(
        Storage.configured(), Stream.of(paths).map(Path::toString).toList(), warnings::add);
  }

  private Timeline timeline(Path... paths) {
    return Timeline.of(epochs(paths), Storage.configured(), warnings::add);
  }

  @Test
  void namesComeFirstThenGpsTimeThenTheOrderAndNeverTheDayOfExport() throws IOException {
    Timeline named =
        timeline(file("2023-01-01.las", MAY_17, 1, 5), file("2023-02-01.las", MAY_17 + DAY, 1, 9));
    assertThat(named.times(new int[] {0, 1})).containsExactly(0, 31);

    Timeline scanned =
        timeline(file("a.las", MAY_17, 1, 5), file("b.las", MAY_17 + 1.5 * DAY, 1, 9));
    assertThat(scanned.text(0)).isEqualTo("2024-05-17T09:30:00");
    assertThat(scanned.source(0)).isEqualTo("gps_time");
    assertThat(scanned.times(new int[] {0, 1})).containsExactly(0, 1.5);
    assertThat(warnings).isEmpty();

    assertThat(timeline(file("a.las", 1000, 0, 5), file("b.las", 2000, 0, 9)).isDated()).isFalse();

    Timeline ordered = timeline(file("a.las", 1000, 1, 5), file("b.las", 2000, 1, 5));
    assertThat(ordered.unit()).isEqualTo("epoch");
    assertThat(ordered.times(new int[] {0, 2})).containsExactly(0, 2);
  }

  @Test
  void gpsTimeSharpensAYearAndAFolderLendsItsYear() throws IOException {
    assertThat(timeline(file("2023.las", 0, 0, 1), file("2024.las", MAY_17, 1, 1)).dates())
        .extracting(EpochDate::text)
        .containsExactly("2023", "2024-05-17T09:30:00");
    assertThat(timeline(file("2024/05/17.las", 0, 0, 1), file("2024/06/02.las", 0, 0, 1)).text(1))
        .isEqualTo("2024-06-02");
  }

  @Test
  void namesOutOfOrderAreRefusedAndAMissingDateIsNamed() throws IOException {
    List<EpochFiles> epochs =
        epochs(file("01.06.2024.las", 0, 0, 1), file("17.05.2024.las", 0, 0, 1));
    assertThatThrownBy(() -> Timeline.requireOrder(epochs, Storage.configured()))
        .hasMessageContaining("17.05.2024.las (2024-05-17) comes after");

    assertThat(timeline(file("2026-01-01.las", 0, 0, 0), file("latest.las", 0, 0, 0)).isDated())
        .isFalse();
    assertThat(warnings).singleElement().asString().contains("latest.las holds no date");
  }

  @Test
  void aGlobGivesFoldersAndPointFilesWithNumbersInOrder() throws IOException {
    for (String name : List.of("scan 10.las", "scan 9/a.las", "scan 1.las", "_old/a.las")) {
      file(name, 0, 0, 1);
    }
    Files.writeString(folder.resolve("scan 1.lax"), "");

    assertThat(epochs(folder.resolve("*")))
        .extracting(EpochFiles::name)
        .containsExactly("scan 1.las", "scan 9", "scan 10.las");
    assertThat(Aot.run("series", "--epochs", folder, "--out", folder + "-out").err())
        .contains("two epochs or more");
  }

  @ParameterizedTest
  @CsvSource({
    "y_06-20-2023 y_11-18-2023 y_03-15-2024, 2024-03-15",
    "20_06_2023 05_11_2023 01_03_2024, 2024-03-01",
    "06202023 11052023 03012024, 2024-03-01",
    "20.06.2023 05.11.2023 01.03.2024, 2024-03-01",
    "Nov2023 Jan2024 Feb2024, 2024-02",
    "06-07-2023 11-12-2023 01-02-2024,"
  })
  void aGlobIsSortedByTheDatesInItsNames(String inOrder, String last) throws IOException {
    for (String name : inOrder.split(" ", -1)) {
      file(name + "/a.las", 0, 0, 1);
    }

    assertThat(epochs(folder.resolve("*")))
        .extracting(EpochFiles::name)
        .containsExactly(inOrder.split(" "));
    assertThat(timeline(folder.resolve("*")).text(2)).isEqualTo(last);
  }

  @Test
  void aGlobIsSortedByGpsTimeAndAnOrderAgainstItOrInDoubtIsRefused() throws IOException {
    Path[] scans = {file("g/a.las", MAY_17 + DAY, 1, 1), file("g/b.las", MAY_17, 1, 1)};
    assertThat(epochs(folder.resolve("g/*")))
        .extracting(EpochFiles::name)
        .containsExactly("b.las", "a.las");

    List<EpochFiles> given = epochs(scans[0], file("g/undated.las", 0, 0, 1), scans[1]);
    assertThatThrownBy(() -> Timeline.requireOrder(given, Storage.configured()))
        .hasMessageContaining("b.las (2024-05-17T09:30:00) comes after a.las");
    file("n/01-02-2024.las", 0, 0, 1);
    file("n/02-01-2024.las", 0, 0, 1);
    assertThatThrownBy(() -> epochs(folder.resolve("n/*")))
        .hasMessageContaining("the day or the month");
  }

  @Test
  void las15StatesWhatWasTakenOffItsTimes() throws IOException {
    Path file = folder.resolve("a.las");
    Needs.python(
        "-c",
        """
        import laspy, sys
        header = laspy.LasHeader(version="1.5", point_format=6)
        header.global_encoding.gps_time_type = laspy.header.GpsTimeType.STANDARD
        header.global_encoding.gps_time_offset = True
        header.gps_time_offset = 1300
        data = laspy.LasData(header)
        data.x, data.gps_time = [1.0], [float(sys.argv[2]) - 300e6]
        data.write(sys.argv[1])""",
        file,
        MAY_17);

    assertThat(timeline(file, file("b.las", MAY_17 + DAY, 1, 1)).text(0))
        .isEqualTo("2024-05-17T09:30:00");
  }
}
