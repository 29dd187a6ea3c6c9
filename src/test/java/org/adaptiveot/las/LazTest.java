package org.adaptiveot.las;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.adaptiveot.las.bytes.LittleEndian;
import org.adaptiveot.las.laz.Chunk;
import org.adaptiveot.las.laz.ChunkDecoder;
import org.adaptiveot.las.laz.ChunkEncoder;
import org.adaptiveot.las.laz.LazFormat;
import org.adaptiveot.testing.Needs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LazTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10})
  void decodesWhatItEncodes(int format) throws IOException {
    LasHeader header = Scans.header(format, 3).asLaz();
    for (int count : new int[] {0, 1, 2, 3000}) {
      byte[] records = Scans.records(header, count, format);
      assertThat(Scans.decoded(Scans.file(header, records))).isEqualTo(records);
    }
  }

  @Test
  void agreesWithLazrsBothWaysInEveryFormat(@TempDir Path folder) throws IOException {
    for (String side : List.of("plain", "ours", "theirs")) {
      Files.createDirectory(folder.resolve(side));
    }
    Map<String, byte[]> expected = new LinkedHashMap<>();
    for (int format = 0; format <= PointFormat.LAST; format++) {
      LasHeader header = Scans.header(format, 3);
      int length = header.recordLength();
      byte[] varied = Scans.records(header, format == 1 || format == 8 ? 50_001 : 6000, format);
      Map<String, byte[]> cases =
          Map.of(
              "varied", varied,
              "channel", inOneChannel(Arrays.copyOf(varied, 6000 * length), length),
              "single", Arrays.copyOf(varied, length),
              "constant", repeated(Arrays.copyOf(varied, length), 300),
              "empty", new byte[0]);
      for (Map.Entry<String, byte[]> one : cases.entrySet()) {
        String name = format + "-" + one.getKey();
        Files.write(folder.resolve("plain/" + name + ".las"), Scans.file(header, one.getValue()));
        Files.write(
            folder.resolve("ours/" + name + ".laz"), Scans.file(header.asLaz(), one.getValue()));
        expected.put(name + ".laz", one.getValue());
      }
    }

    String checked = Needs.python("src/test/python/las_peer.py", "recompress", folder);

    assertThat(checked.lines()).containsExactlyInAnyOrderElementsOf(expected.keySet());
    // lazrs 0.8 cannot read back the wave packets that it writes for several scanner channels.
    expected.keySet().removeAll(List.of("9-varied.laz", "10-varied.laz"));
    for (Map.Entry<String, byte[]> one : expected.entrySet()) {
      byte[] theirs = Files.readAllBytes(folder.resolve("theirs/" + one.getKey()));
      assertThat(Arrays.mismatch(Scans.decoded(theirs), one.getValue()))
          .as(one.getKey())
          .isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "lazrs_point-version-1-point-wise.laz, lazrs_point-version-1-point-wise.las",
    "pdal_simple-laszip-compressor-version-1.2r0.laz, pdal_simple.las",
    "pdal_simple.laz, pdal_simple.las",
    "lazrs_point10.laz, lazrs_point10.las",
    "laspy_1_4_w_evlr.laz, laspy_1_4_w_evlr.las"
  })
  void decodesRealFilesToTheirUncompressedTwins(String laz, String las) throws IOException {
    assertThat(Scans.decoded(Files.readAllBytes(Needs.shared("data/formats/" + laz))))
        .isEqualTo(Scans.decoded(Files.readAllBytes(Needs.shared("data/formats/" + las))));
  }

  @Test
  void decodesAnyOneAttributeWithoutTheOtherLayers() throws IOException {
    LasHeader header = Scans.header(10, 2).asLaz();
    int length = header.recordLength();
    byte[] records = Scans.records(header, 1000, 1);
    try (LasFile file = LasFile.open(Scans.source(Scans.file(header, records)))) {
      for (Attribute attribute : header.attributes()) {
        byte[] partial = Scans.decoded(file, 0, 1000, Attribute.bytesOf(List.of(attribute)));
        for (int at = 0; at < records.length; at += length) {
          assertThat(attribute.stored(partial, at)).isEqualTo(attribute.stored(records, at));
        }
        assertThat(partial).as("other layers are passed over").isNotEqualTo(records);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 700", "3, 1000", "7, 700", "7, 1000"})
  void readsAnyRangeOfJoinedChunksOfEqualOrUnequalSize(int format, int second) throws IOException {
    LasHeader header = Scans.header(format, 0).asLaz();
    int length = header.recordLength();
    byte[] records = Scans.records(header, 2500, 2);
    int[] cuts = {0, 1000, 1000 + second, 2500};
    List<LasWriter.Part> parts = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      byte[] part =
          Scans.file(header, Arrays.copyOfRange(records, cuts[i] * length, cuts[i + 1] * length));
      parts.add(() -> Scans.source(part));
    }
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    LasWriter.join(header, parts, Trailer.NONE, joined);

    BitSet all = Attribute.bytesOf(header.attributes());
    try (LasFile file = LasFile.open(Scans.source(joined.toByteArray()))) {
      assertThat(file.census())
          .usingRecursiveComparison()
          .isEqualTo(LasFile.open(Scans.source(Scans.file(header, records))).census());
      assertThat(file.entryPoints()).containsExactly(0, 1000, 1000 + second);
      for (int[] range : new int[][] {{0, 2500}, {1000, 1001}, {999, 2200}, {2500, 2500}}) {
        assertThat(Scans.decoded(file, range[0], range[1] - range[0], all))
            .isEqualTo(Arrays.copyOfRange(records, range[0] * length, range[1] * length));
      }
    }
  }

  /**
   * The checksum is that of a chunk which LASzip decodes to these records; lazrs lacks version 4.
   */
  @Test
  void followsScannerChannelsAsVersionFourDoes() throws IOException {
    LasHeader header = Scans.header(10, 3);
    byte[] records = Scans.records(header, 2000, 4);
    byte[] description = LazFormat.of(10, header.recordLength()).toBytes();
    for (int version = 38; version < description.length; version += 6) {
      description[version] = 4;
    }
    LazFormat format = LazFormat.parse(description, 10, header.recordLength());

    byte[] chunk = ChunkEncoder.encode(format, records, 2000);
    byte[] decoded = new byte[records.length];
    BitSet all = Attribute.bytesOf(header.attributes());
    new ChunkDecoder(format, Scans.source(chunk), 0, new Chunk(2000, chunk.length), all)
        .read(decoded, 2000);

    CRC32 checksum = new CRC32();
    checksum.update(chunk);
    assertThat(checksum.getValue()).isEqualTo(1596769155L);
    assertThat(decoded).isEqualTo(records);
  }

  @Test
  void findsTheChunkTableOfAWriterThatCouldNotSeek() throws IOException {
    LasHeader header = Scans.header(1, 0).asLaz();
    byte[] records = Scans.records(header, 100, 3);
    byte[] seekable = Scans.file(header, records);
    int pointer = LittleEndian.i32(seekable, 96);
    byte[] streamed = Arrays.copyOf(seekable, seekable.length + 8);
    LittleEndian.put64(streamed, seekable.length, LittleEndian.i64(seekable, pointer));
    LittleEndian.put64(streamed, pointer, -1);

    assertThat(Scans.decoded(streamed)).isEqualTo(records);
  }

  private static byte[] inOneChannel(byte[] records, int length) {
    for (int at = 0; at < records.length; at += length) {
      records[at + 15] &= ~0x30;
    }
    return records;
  }

  private static byte[] repeated(byte[] record, int times) {
    byte[] records = new byte[record.length * times];
    for (int at = 0; at < records.length; at += record.length) {
      System.arraycopy(record, 0, records, at, record.length);
    }
    return records;
  }
}
