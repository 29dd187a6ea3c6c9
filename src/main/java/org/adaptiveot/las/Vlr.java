package org.adaptiveot.las;

import static org.adaptiveot.las.bytes.LittleEndian.put16;
import static org.adaptiveot.las.bytes.LittleEndian.putText;
import static org.adaptiveot.las.bytes.LittleEndian.text;
import static org.adaptiveot.las.bytes.LittleEndian.u16;

import java.io.Serializable;
import java.util.Arrays;

/** A variable length record, kept as the bytes that it has in the file, head and all. */
public record Vlr(byte[] bytes) implements Serializable {
  static final int HEAD_SIZE = 54;
  static final int LENGTH_AT = 20;
  static final int LARGEST_CONTENT = 0xFFFF;

  /** What a record is: who defined it, and their number for it. */
  public record Id(String user, int number) implements Serializable {
    static final Id LASZIP = new Id("laszip encoded", 22204);
    static final Id EXTRA_BYTES = new Id("LASF_Spec", 4);
    static final Id GEO_KEYS = new Id("LASF_Projection", 34735);
    static final Id GEO_DOUBLES = new Id("LASF_Projection", 34736);
    static final Id GEO_ASCII = new Id("LASF_Projection", 34737);
    static final Id WKT = new Id("LASF_Projection", 2112);
    static final Id LIBLAS_WKT = new Id("liblas", 2112);

    /** From the head of a plain or an extended record. */
    static Id of(byte[] head) {
      return new Id(text(head, 2, 16).strip(), u16(head, 18));
    }

    /**
     * Whether it is COPC's index, whose byte positions hold in no other file. See {@link
     * CopcIndex}.
     */
    boolean isCopcIndex() {
      return user.equals("copc");
    }
  }

  public static Vlr of(Id id, String description, byte[] content) {
    if (content.length > LARGEST_CONTENT) {
      throw new IllegalArgumentException(id + " is too long for a VLR: " + content.length);
    }
    byte[] bytes = new byte[HEAD_SIZE + content.length];
    putText(bytes, 2, 16, id.user());
    put16(bytes, 18, id.number());
    put16(bytes, LENGTH_AT, content.length);
    putText(bytes, 22, 32, description);
    System.arraycopy(content, 0, bytes, HEAD_SIZE, content.length);
    return new Vlr(bytes);
  }

  public Id id() {
    return Id.of(bytes);
  }

  public byte[] content() {
    return Arrays.copyOfRange(bytes, HEAD_SIZE, bytes.length);
  }
}
