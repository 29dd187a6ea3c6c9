package org.adaptiveot.las.laz;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A group of fields that LAZ compresses with one model.
 *
 * @param at where the group starts in a record
 */
record Item(Kind kind, int at, int size, int version) {
  /** The groups, with their numbers in the file and the versions that we write. */
  enum Kind {
    BYTE(0, 2),
    POINT10(6, 2),
    GPSTIME11(7, 2),
    RGB12(8, 2),
    WAVEPACKET13(9, 1),
    POINT14(10, 3),
    RGB14(11, 3),
    RGBNIR14(12, 3),
    WAVEPACKET14(13, 3),
    BYTE14(14, 3);

    final int code;
    final int usualVersion;

    Kind(int code, int usualVersion) {
      this.code = code;
      this.usualVersion = usualVersion;
    }
  }

  /** The items of a point format's records, in their usual versions. */
  static List<Item> of(int format, int recordLength) {
    boolean layered = format >= 6;
    List<Item> items = new ArrayList<>();
    append(items, layered ? Kind.POINT14 : Kind.POINT10, layered ? 30 : 20);
    switch (format) {
      case 1, 3, 4, 5 -> append(items, Kind.GPSTIME11, 8);
      case 7 -> append(items, Kind.RGB14, 6);
      case 8, 10 -> append(items, Kind.RGBNIR14, 8);
      default -> {}
    }
    if (format == 2 || format == 3 || format == 5) {
      append(items, Kind.RGB12, 6);
    }
    if (format == 4 || format == 5 || format >= 9) {
      append(items, layered ? Kind.WAVEPACKET14 : Kind.WAVEPACKET13, 29);
    }
    if (recordLength > end(items)) {
      append(items, layered ? Kind.BYTE14 : Kind.BYTE, recordLength - end(items));
    }
    return items;
  }

  private static void append(List<Item> items, Kind kind, int size) {
    items.add(new Item(kind, end(items), size, kind.usualVersion));
  }

  private static int end(List<Item> items) {
    return items.stream().mapToInt(Item::size).sum();
  }

  boolean isLayered() {
    return kind.usualVersion >= 3;
  }

  boolean hasKnownVersion() {
    return isLayered() ? version == 3 || version == 4 : version == 1 || version == 2;
  }

  /** The streams into which a layered chunk divides this item. */
  List<LayerBytes> layers() {
    return switch (kind) {
      case POINT14 -> ExtendedPointModel.LAYERS;
      case RGBNIR14 -> List.of(new LayerBytes(at, 6), new LayerBytes(at + 6, 2));
      case BYTE14 -> IntStream.range(at, at + size).mapToObj(i -> new LayerBytes(i, 1)).toList();
      default -> List.of(new LayerBytes(at, size));
    };
  }

  /** The model of the whole item, or of the layer that starts at {@code start}. */
  FieldModel model(Coder coder, byte[] first, int start) {
    boolean old = version == 1;
    return switch (kind) {
      case POINT10 -> old ? new FirstVersion.Point(coder) : new LegacyPointModel(coder);
      case GPSTIME11 ->
          old ? new FirstVersion.Time(coder, at) : TimeModel.ofEveryPoint(coder, first, at);
      case RGB12, RGB14 -> old ? FirstVersion.colour(coder, at) : new ColourModel(coder, at);
      case BYTE ->
          old ? FirstVersion.extraBytes(coder, at, size) : new ExtraBytesModel(coder, at, size);
      case WAVEPACKET13, WAVEPACKET14 -> new WavePacketModel(coder, at);
      case RGBNIR14 -> start == at ? new ColourModel(coder, at) : new InfraredModel(coder, start);
      case BYTE14 -> new ExtraBytesModel(coder, start, 1);
      case POINT14 -> throw new IllegalStateException("POINT14 needs all its layers at once");
    };
  }
}
