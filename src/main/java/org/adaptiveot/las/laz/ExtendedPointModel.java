package org.adaptiveot.las.laz;

import static org.adaptiveot.las.bytes.LittleEndian.i32;
import static org.adaptiveot.las.bytes.LittleEndian.i64;
import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.u16;
import static org.adaptiveot.las.bytes.LittleEndian.u8;
import static org.adaptiveot.las.laz.FieldModel.bit;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The 30 bytes that point formats 6 to 10 start with: the item POINT14. Its fields lie in nine
 * layers, and each of a scanner's four channels has models of its own.
 */
final class ExtendedPointModel {
  static final int SIZE = 30;
  static final int CHANNELS = 4;

  private static final int Z = 8;
  private static final int INTENSITY = 12;
  private static final int RETURNS = 14;
  private static final int FLAGS = 15;
  private static final int CLASS = 16;
  private static final int USER = 17;
  private static final int ANGLE = 18;
  private static final int SOURCE = 20;
  private static final int TIME = 22;

  /** In the order of the file. The first also holds the returns, the channel and what changed. */
  static final List<LayerBytes> LAYERS =
      List.of(
          new LayerBytes(0, 8),
          new LayerBytes(Z, 4),
          new LayerBytes(CLASS, 1),
          new LayerBytes(FLAGS, 1),
          new LayerBytes(INTENSITY, 2),
          new LayerBytes(ANGLE, 2),
          new LayerBytes(USER, 1),
          new LayerBytes(SOURCE, 2),
          new LayerBytes(TIME, 8));

  private static final int NEW_CHANNEL = 64;
  private static final int NEW_SOURCE = 32;
  private static final int NEW_TIME = 16;
  private static final int NEW_ANGLE = 8;
  private static final int NEW_COUNT = 4;

  /** The low two bits of the changes: the return number stays, goes up, goes down or jumps. */
  private static final int NUMBER_MOVE = 3;

  private static final int CHANNEL_BITS = 0x30;

  private final @Nullable Coder[] coders;
  private final Coder base;
  private final Channel[] channels = new Channel[CHANNELS];
  private int current;

  /** A layer without a coder is passed over. */
  ExtendedPointModel(@Nullable Coder[] coders, byte[] first) {
    this.coders = coders;
    base = Objects.requireNonNull(coders[0]);
    current = channel(first);
    channels[current] = new Channel(first);
  }

  static int channel(byte[] point) {
    return (point[FLAGS] & CHANNEL_BITS) >> 4;
  }

  void code(byte[] point) throws IOException {
    Channel from = channels[current];
    int changed = from.changes.code(base.encodes() ? changes(point) : 0, from.lastKind);
    if ((changed & NEW_CHANNEL) != 0) {
      int ahead = from.channelMoves.code((channel(point) - current - 1) & 3, 0);
      current = (current + ahead + 1) % CHANNELS;
      if (channels[current] == null) {
        channels[current] = new Channel(from.last);
      }
    }
    channels[current].code(point, changed);
  }

  private int changes(byte[] point) {
    int channel = channel(point);
    byte[] last = Objects.requireNonNullElse(channels[channel], channels[current]).last;
    int move = (point[RETURNS] - last[RETURNS]) & 15;
    return (channel != current ? NEW_CHANNEL : 0)
        | (u16(point, SOURCE) != u16(last, SOURCE) ? NEW_SOURCE : 0)
        | (i64(point, TIME) != i64(last, TIME) ? NEW_TIME : 0)
        | (u16(point, ANGLE) != u16(last, ANGLE) ? NEW_ANGLE : 0)
        | (u8(point, RETURNS) >> 4 != u8(last, RETURNS) >> 4 ? NEW_COUNT : 0)
        | (move < 2 ? move : move == 15 ? 2 : 3);
  }

  /** The six flags beside the channel, packed. */
  private static int flags(byte[] point) {
    return (point[FLAGS] & 0x0F) | (point[FLAGS] & 0xC0) >> 2;
  }

  private @Nullable Symbols symbols(int layer, int alphabet) {
    Coder coder = coders[layer];
    return coder == null ? null : new Symbols(coder, alphabet, 64);
  }

  private @Nullable Residuals residuals(int layer, int contexts) {
    Coder coder = coders[layer];
    return coder == null ? null : new Residuals(coder, 16, contexts);
  }

  /** What has been learnt from the points of one channel. */
  private final class Channel {
    final byte[] last;
    final Symbols changes = new Symbols(base, 128, 8);
    final Symbols channelMoves = new Symbols(base, CHANNELS - 1, 1);

    /** Whether the last point was a first return, a last return, and had a new time. */
    int lastKind;

    private final Symbols counts = new Symbols(base, 16, 16);
    private final Symbols numbers = new Symbols(base, 16, 16);
    private final Symbols numberJumps = new Symbols(base, 13, 1);
    private final @Nullable Symbols classes = symbols(2, 256);
    private final @Nullable Symbols flagSets = symbols(3, 64);
    private final @Nullable Residuals intensities = residuals(4, 4);
    private final @Nullable Residuals angles = residuals(5, 2);
    private final @Nullable Symbols userData = symbols(6, 256);
    private final @Nullable Residuals sources = residuals(7, 1);
    private final @Nullable TimeModel times;
    private final PositionModel position;
    private final int[] lastIntensity = new int[8];

    Channel(byte[] seed) {
      last = Arrays.copyOf(seed, SIZE);
      position = new PositionModel(base, coders[1], i32(seed, Z));
      Coder time = coders[8];
      times = time == null ? null : TimeModel.ofChanges(time, seed, TIME);
      Arrays.fill(lastIntensity, u16(seed, INTENSITY));
      int number = seed[RETURNS] & 15;
      lastKind = bit(number == 1) + 2 * bit(number >= u8(seed, RETURNS) >> 4);
    }

    void code(byte[] point, int changed) throws IOException {
      int newTime = bit((changed & NEW_TIME) != 0);
      int returns = u8(last, RETURNS) >> 4;
      if ((changed & NEW_COUNT) != 0) {
        returns = counts.code(u8(point, RETURNS) >> 4, returns);
      }
      int number = codeNumber(point[RETURNS] & 15, changed);
      point[RETURNS] = (byte) (returns << 4 | number);
      position.code(
          point, last, 2 * ReturnKinds.extended(returns, number) + newTime, number, returns);

      int first = bit(number == 1);
      int closing = bit(number >= returns);
      codeEveryPointsFields(point, 2 * first + closing, newTime);
      codeChangedFields(point, changed, newTime);
      lastKind = first + 2 * closing + 4 * newTime;
      System.arraycopy(point, 0, last, 0, SIZE);
    }

    private int codeNumber(int number, int changed) throws IOException {
      int before = last[RETURNS] & 15;
      return switch (changed & NUMBER_MOVE) {
        case 0 -> before;
        case 1 -> (before + 1) & 15;
        case 2 -> (before - 1) & 15;
        default ->
            (changed & NEW_TIME) != 0
                ? numbers.code(number, before)
                : (before + 2 + numberJumps.code((number - before - 2) & 15, 0)) & 15;
      };
    }

    private void codeEveryPointsFields(byte[] point, int place, int newTime) throws IOException {
      if (classes != null) {
        int context = 2 * (last[CLASS] & 31) + bit(place == 3);
        point[CLASS] = (byte) classes.code(u8(point, CLASS), context);
      }
      int flags = flagSets == null ? flags(last) : flagSets.code(flags(point), flags(last));
      point[FLAGS] = (byte) ((flags & 0x0F) | current << 4 | (flags & 0x30) << 2);
      if (intensities != null) {
        int slot = 2 * place + newTime;
        lastIntensity[slot] = intensities.code(u16(point, INTENSITY), lastIntensity[slot], place);
        put16(point, INTENSITY, lastIntensity[slot]);
      }
      if (userData != null) {
        point[USER] = (byte) userData.code(u8(point, USER), u8(last, USER) / 4);
      }
    }

    private void codeChangedFields(byte[] point, int changed, int newTime) throws IOException {
      if (angles != null) {
        int angle = u16(last, ANGLE);
        boolean same = (changed & NEW_ANGLE) == 0;
        put16(point, ANGLE, same ? angle : angles.code(u16(point, ANGLE), angle, newTime));
      }
      if (sources != null) {
        int source = u16(last, SOURCE);
        boolean same = (changed & NEW_SOURCE) == 0;
        put16(point, SOURCE, same ? source : sources.code(u16(point, SOURCE), source, 0));
      }
      if (times != null && newTime != 0) {
        times.code(point, last);
      } else {
        System.arraycopy(last, TIME, point, TIME, 8);
      }
    }
  }
}
