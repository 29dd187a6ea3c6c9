package org.adaptiveot.las;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.las.bytes.LittleEndian;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WideningTest {
  private static final ExtraDimension DISTANCE =
      new ExtraDimension("distance", DataType.FLOAT32, "Along the normal, m");
  private static final ExtraDimension ECHO = new ExtraDimension("echo", DataType.UINT16, "");

  @Test
  void replacesItsOwnDimensionAndKeepsOneThatWasAddedSince() {
    LasHeader earlier = Scans.header(0, 0).with(List.of(DISTANCE, ECHO));
    byte[] record = Scans.records(earlier, 1, 1);

    Widening again = new Widening(earlier, List.of(DISTANCE));
    byte[] wide = again.apply(record, 1, (dimension, point) -> 1.5, 0);

    assertThat(extraNames(again.header())).containsExactly("echo", "distance");
    assertThat(wide).hasSize(26).startsWith(Arrays.copyOf(record, 20));
    assertThat(LittleEndian.u16(wide, 20)).isEqualTo(LittleEndian.u16(record, 24));
    assertThat(Float.intBitsToFloat(LittleEndian.i32(wide, 22))).isEqualTo(1.5f);
  }

  @Test
  void renamesTheUsersDimensionOfTheSameName() {
    ExtraDimension theirs = new ExtraDimension("distance", DataType.FLOAT64, "To the scanner");
    LasHeader source = Scans.header(0, 0).with(List.of(theirs));
    byte[] record = Scans.records(source, 1, 1);

    Widening widening = new Widening(source, List.of(DISTANCE));

    assertThat(extraNames(widening.header())).containsExactly("distance_input", "distance");
    assertThat(widening.apply(record, 1, (dimension, point) -> 0, 0)).startsWith(record);
  }

  @ParameterizedTest
  @CsvSource({"4, 20, 24", "8, 24, 20", "300, 24, 20"})
  void keepsBytesThatHaveNoDescriptorInPlaceOrElseBehindOurs(int size, int theirs, int ours) {
    LasHeader source = Scans.header(0, size);
    byte[] record = Scans.records(source, 1, 1);

    Widening widening = new Widening(source, List.of(DISTANCE));
    byte[] wide = widening.apply(record, 1, (dimension, point) -> 0, 0);

    assertThat(widening.header().attribute("distance").orElseThrow().at()).isEqualTo(ours);
    assertThat(widening.header().attribute("ExtraBytes_0").orElseThrow().at()).isEqualTo(theirs);
    assertThat(Arrays.copyOfRange(wide, theirs, theirs + size))
        .isEqualTo(Arrays.copyOfRange(record, 20, 20 + size));
  }

  @Test
  void findsDescriptorsInAnExtendedRecord() throws IOException {
    byte[] bare = Scans.file(Scans.header(6, 2), 5);
    byte[] file = Scans.withEvlr(bare, "LASF_Spec", 4, Descriptor.of(ECHO).bytes());

    assertThat(extraNames(LasFile.open(Scans.source(file)).header())).containsExactly("echo");
  }

  @Test
  void refusesMoreDimensionsThanLasCanDescribe() {
    List<ExtraDimension> many =
        IntStream.range(0, 342)
            .mapToObj(i -> new ExtraDimension("d" + i, DataType.UINT8, ""))
            .toList();

    assertThatThrownBy(() -> Scans.header(0, 0).with(many))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("341");
  }

  private static List<String> extraNames(LasHeader header) {
    return header.attributes().stream()
        .filter(attribute -> attribute.at() >= header.format().length())
        .map(Attribute::name)
        .toList();
  }
}
