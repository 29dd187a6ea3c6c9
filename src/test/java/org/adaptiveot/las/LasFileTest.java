package org.adaptiveot.las;

import static org.adaptiveot.las.bytes.LittleEndian.i32;
import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.put32;
import static org.adaptiveot.las.bytes.LittleEndian.put64;
import static org.adaptiveot.las.bytes.LittleEndian.putDouble;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import org.adaptiveot.las.bytes.Damage;
import org.adaptiveot.las.crs.Crs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The byte positions in these tests are those of the LAS 1.4 specification. */
class LasFileTest {
  private static final LasHeader LEGACY = Scans.header(1, 0);
  private static final LasHeader EXTENDED = Scans.header(6, 0);

  @ParameterizedTest
  @CsvSource({"1, false", "1, true", "8, false", "8, true"})
  void refusesAFileThatIsCutAnywhereBeforeReadingAPoint(int format, boolean laz)
      throws IOException {
    LasHeader header = Scans.header(format, 1);
    byte[] whole = Scans.file(laz ? header.asLaz() : header, 40);
    for (int size = 0; size < whole.length; size++) {
      assertRefused(Arrays.copyOf(whole, size), "");
    }
  }

  @Test
  void saysHowManyPointsACutFileHas() throws IOException {
    byte[] file = Scans.file(LEGACY, 2000);
    assertRefused(Arrays.copyOf(file, 227 + 28 * 1200 + 5), "ends after 1,200 of its 2,000 points");
  }

  @Test
  void refusesACountThatTheBytesContradict() throws IOException {
    assertRefused(edited(LEGACY, file -> put32(file, 107, 101)), "ends after 100 of its 101");
    assertRefused(edited(LEGACY, file -> put32(file, 107, 60)), "holds 100 points, but");
    assertRefused(edited(LEGACY, file -> put32(file, 107, 0)), "holds 100 points, but");
    assertRefused(edited(EXTENDED, file -> put64(file, 247, 1L << 62)), "ends after 100 of its");
    assertRefused(edited(EXTENDED.asLaz(), file -> put64(file, 247, 101)), "chunks hold 100");
    assertRefused(edited(EXTENDED.asLaz(), file -> put64(file, 247, 99)), "chunks hold 100");
    assertRefused(edited(LEGACY.asLaz(), file -> put32(file, 107, 50_001)), "promises 50,001");
    assertRefused(edited(LEGACY.asLaz(), file -> put32(file, 107, 0)), "holds more than the 0");
  }

  @ParameterizedTest
  @ValueSource(ints = {99, 101})
  void findsAWrongCountInAnUnlayeredChunkWhileDecoding(int count) throws IOException {
    byte[] file = edited(LEGACY.asLaz(), bytes -> put32(bytes, 107, count));
    assertThatThrownBy(() -> Scans.decoded(file)).isInstanceOf(Damage.class);
  }

  @Test
  void refusesAFileWhoseEndWasNeverFilled() throws IOException {
    for (LasHeader header : new LasHeader[] {LEGACY, LEGACY.asLaz()}) {
      byte[] file = Scans.file(header, 1000);
      Arrays.fill(file, file.length / 2, file.length, (byte) 0);
      assertRefused(file, header.compressed() ? "chunks hold 0" : "ends in zeros");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {300, 1 << 20})
  void warnsOfAPointerToWaveformsThatWereDropped(long pointer) throws IOException {
    LasHeader header = Scans.header(4, 0);
    byte[] file = edited(header, bytes -> put64(bytes, 227, pointer));

    assertThat(LasFile.open(Scans.source(file)).warnings())
        .containsExactly("lacks the waveforms that its header points to");
    assertThat(Scans.decoded(file)).isEqualTo(Scans.records(header, 100, 100));
  }

  @Test
  void refusesARecordLengthThatIsNotThePoints() throws IOException {
    assertRefused(edited(LEGACY, file -> put16(file, 105, 20)), "point format 1 needs 28");
    assertRefused(edited(LEGACY, file -> put16(file, 105, 5000)), "above the limit of 4,096");
    assertRefused(edited(Scans.header(1, 5), file -> put16(file, 105, 28)), "take 33 each");
    assertRefused(edited(LEGACY.asLaz(), file -> put16(file, 105, 30)), "does not fit");
  }

  @Test
  void refusesAHeaderThatGivesNoCoordinates() throws IOException {
    assertRefused(edited(LEGACY, file -> putDouble(file, 139, 0)), "for y");
    assertRefused(edited(LEGACY, file -> putDouble(file, 171, Double.NaN)), "for z");
    assertRefused(edited(LEGACY, file -> file[104] = 11), "point format 11");
    assertRefused(edited(LEGACY, file -> file[104] |= (byte) 0x80), "lacks the LASzip record");
    assertRefused(edited(LEGACY, file -> file[25] = 9), "LAS 1.9");
  }

  @ParameterizedTest
  @CsvSource({"100, 75", "75, 100", "100, 125", "125, 100"})
  void ofTwoCountsTakesTheOneThatThePointsBearOut(int legacy, long extended) throws IOException {
    LasHeader old = Scans.header(1, 0);
    old.identity()[LasHeader.MINOR_VERSION_AT] = 4;
    for (LasHeader header : new LasHeader[] {old, old.asLaz(), EXTENDED, EXTENDED.asLaz()}) {
      byte[] file = Scans.file(header, 100);
      put32(file, 107, legacy);
      put64(file, 247, extended);

      assertThat(Scans.decoded(file)).isEqualTo(Scans.records(header, 100, 100));
      assertThat(LasFile.open(Scans.source(file)).warnings())
          .singleElement()
          .asString()
          .contains(legacy + " and as " + extended, "read with 100");
    }
  }

  @Test
  void tellsWhatWasSavedInPlaceOfATile() {
    Map.of(
            "\n<!DOCTYPE html><title>403</title>", "web page",
            "", "empty file",
            "1,2,3", "not LAS")
        .forEach((text, cause) -> assertRefused(text.getBytes(StandardCharsets.UTF_8), cause));
  }

  @Test
  void readsThroughTheHarmlessFaultsOfOtherWriters() throws IOException {
    byte[] legacy = Scans.records(LEGACY, 100, 100);
    assertThat(Scans.decoded(edited(LEGACY, file -> put32(file, 100, 3)))).isEqualTo(legacy);
    assertThat(Scans.decoded(Arrays.copyOf(Scans.file(LEGACY, 100), 4096))).isEqualTo(legacy);
    byte[] onlyLegacyCount =
        edited(
            EXTENDED,
            file -> {
              put64(file, 247, 0);
              put32(file, 107, 100);
            });
    assertThat(Scans.decoded(onlyLegacyCount)).isEqualTo(Scans.records(EXTENDED, 100, 100));
  }

  @Test
  void writesLegacyCountsOnlyForLegacyFormats() throws IOException {
    assertThat(i32(Scans.file(LEGACY, 100), 107)).isEqualTo(100);
    assertThat(i32(Scans.file(EXTENDED, 100), 107)).isZero();
    assertThat(i64(Scans.file(EXTENDED, 100), 247)).isEqualTo(100);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7})
  void writesANewFileFromColumnsWithItsCoordinateSystem(int format) throws IOException {
    LasHeader header = LasHeader.of(format, Scans.GRID).with(Crs.parse("EPSG:26917"));
    LasWriter writer = new LasWriter(header);
    writer.add(
        Map.of(
            "x", new double[] {500_001.004, 499_998.5},
            "y", new double[] {4_000_000, 4_000_000},
            "classification", new double[] {2, 6},
            "withheld", new double[] {0, 1}));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writer.writeTo(out, Trailer.NONE);

    LasFile file = LasFile.open(Scans.source(out.toByteArray()));
    byte[] second = Arrays.copyOfRange(Scans.decoded(out.toByteArray()), header.recordLength(), 99);
    assertThat(file.crs().epsg()).isEqualTo(26917);
    assertThat(file.census().max()).containsExactly(500_001, 4_000_000, 0);
    assertThat(i32(second, 0)).isEqualTo(-150);
    assertThat(Arrays.copyOfRange(second, 15, 17))
        .containsExactly(format == 1 ? new int[] {0x86, 0} : new int[] {4, 6});
  }

  @Test
  void refusesToStoreAValueThatDoesNotFit() {
    LasWriter writer = new LasWriter(LEGACY);
    for (var column :
        Map.of("x", 1e9, "classification", 32.0, "intensity", Double.NaN).entrySet()) {
      assertThatThrownBy(
              () -> writer.add(Map.of(column.getKey(), new double[] {column.getValue()})))
          .hasMessageContaining(column.getKey() + " cannot hold");
    }
  }

  private static byte[] edited(LasHeader header, Consumer<byte[]> edit) throws IOException {
    byte[] file = Scans.file(header, 100);
    edit.accept(file);
    return file;
  }

  private static void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> LasFile.open(Scans.source(file)), "%d bytes", file.length)
        .isInstanceOf(Damage.class)
        .hasMessageContaining(cause);
  }
}
