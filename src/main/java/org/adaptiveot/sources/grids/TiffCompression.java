package org.adaptiveot.sources.grids;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import org.adaptiveot.las.bytes.Damage;
import org.apache.commons.compress.compressors.lzw.LZWInputStream;
import org.tukaani.xz.BasicArrayCache;
import org.tukaani.xz.SingleXZInputStream;

/** The lossless compressions of TIFF that are read, by the libraries that come with Spark. */
enum TiffCompression {
  NONE,
  LZW,
  DEFLATE,
  PACK_BITS,
  LZMA,
  ZSTD;

  static final String CONVERT = "Convert it: gdal_translate -co COMPRESS=DEFLATE FILE out.tif";

  private static final int LZMA_MEMORY_KIB = 128 << 10;

  static TiffCompression of(int code) throws Damage {
    return switch (code) {
      case 1 -> NONE;
      case 5 -> LZW;
      case 8, 32946 -> DEFLATE;
      case 32773 -> PACK_BITS;
      case 34925 -> LZMA;
      case 50000 -> ZSTD;
      case 6, 7 -> throw unread("JPEG");
      case 34887 -> throw unread("LERC");
      case 33003, 33005, 34712 -> throw unread("JPEG 2000");
      case 50002, 52546 -> throw unread("JPEG XL");
      default -> throw unread("method " + code);
    };
  }

  private static Damage unread(String method) {
    return new Damage("is compressed with " + method + ", which is not read", CONVERT);
  }

  /** As in libtiff, the other methods ignore a predictor that the file names. */
  boolean usesPredictor() {
    return this != NONE && this != PACK_BITS;
  }

  InputStream unpack(InputStream packed) throws IOException {
    return switch (this) {
      case NONE -> packed;
      case LZW -> new TiffLzw(packed);
      case DEFLATE -> new InflaterInputStream(packed);
      case PACK_BITS -> new PackBits(packed);
      case LZMA -> new SingleXZInputStream(packed, LZMA_MEMORY_KIB, BasicArrayCache.getInstance());
      case ZSTD -> new ZstdInputStreamNoFinalizer(packed);
    };
  }

  /** TIFF 6.0, section 13: codes of 9 to 12 bits, which grow one code early. */
  private static final class TiffLzw extends LZWInputStream {
    private static final int CLEAR = 256;
    private static final int END = 257;
    private static final int MOST_BITS = 12;

    TiffLzw(InputStream packed) {
      super(packed, ByteOrder.BIG_ENDIAN);
      initializeTables(MOST_BITS);
      setTableSize(END + 1);
    }

    @Override
    protected int addEntry(int previous, byte character) {
      int entry = addEntry(previous, character, 1 << MOST_BITS);
      if (getTableSize() + 1 == 1 << getCodeSize() && getCodeSize() < MOST_BITS) {
        incrementCodeSize();
      }
      return entry;
    }

    @Override
    protected int decompressNextSymbol() throws IOException {
      int code = readNextCode();
      if (code < 0 || code == END) {
        return -1;
      }
      if (code == CLEAR) {
        setTableSize(END + 1);
        resetCodeSize();
        resetPreviousCode();
        return 0;
      }
      if (code > getTableSize()) {
        throw new IOException("Undefined LZW code " + code);
      }
      boolean repeat = code == getTableSize();
      if (repeat) {
        addRepeatOfPreviousCode();
      }
      return expandCodeToOutputStack(code, repeat);
    }
  }

  /** TIFF 6.0, section 9: a count, then that many bytes or one byte to repeat. */
  @SuppressWarnings("InputStreamSlowMultibyteRead") // it works byte by byte anyway
  private static final class PackBits extends InputStream {
    private final InputStream packed;
    private int left;
    private int repeated;
    private boolean literal;

    PackBits(InputStream packed) {
      this.packed = packed;
    }

    @Override
    public int read() throws IOException {
      while (left == 0) {
        int count = packed.read();
        if (count < 0) {
          return -1;
        }
        literal = count <= 128;
        left = count == 128 ? 0 : literal ? count + 1 : 257 - count;
        repeated = literal ? 0 : packed.read();
      }
      left--;
      return literal ? packed.read() : repeated;
    }
  }
}
