package org.adaptiveot.jobs.change.engine;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.apache.commons.lang3.SerializationUtils;

/**
 * What finished stages and tasks leave in the work folder, for the next stage and for {@code
 * --resume}. Only the release that wrote a checkpoint reads it: the run's identity holds the
 * versions of the release and of the method.
 */
public record Checkpoints(Folder folder) implements Serializable {
  private static final ObjectInputFilter OUR_TYPES =
      ObjectInputFilter.Config.createFilter(
          "org.adaptiveot.**;org.locationtech.jts.**;org.apache.commons.math3.geometry.**;java.lang.*;java.util.*;!*");

  boolean has(String name) {
    return folder.has(name);
  }

  /** The stored value, or else a new one, which is then stored. */
  public <T extends Serializable> T keep(String name, Class<T> type, Supplier<T> work) {
    if (has(name)) {
      return load(name, type);
    }
    T value = work.get();
    save(name, value);
    return value;
  }

  /**
   * As {@link #keep}. If the work refuses the input, the checkpoint that it builds on is dropped,
   * since no run can go on from there.
   */
  public <T extends Serializable> T keepAfter(
      String earlier, String name, Class<T> type, Supplier<T> work) {
    try {
      return keep(name, type, work);
    } catch (InputException e) {
      folder.delete(earlier);
      throw e;
    }
  }

  public void save(String name, Serializable value) {
    folder.write(
        name,
        out -> {
          byte[] bytes = SerializationUtils.serialize(value);
          out.write(bytes);
          out.writeInt(checksum(bytes, bytes.length));
        });
  }

  public <T> T load(String name, Class<T> type) {
    byte[] bytes = folder.read(name);

    int length = bytes.length - Integer.BYTES;
    if (length < 0 || ByteBuffer.wrap(bytes).getInt(length) != checksum(bytes, length)) {
      throw unusable(name, new IOException("wrong checksum"));
    }
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      in.setObjectInputFilter(OUR_TYPES);
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException | ClassCastException e) {
      throw unusable(name, e);
    }
  }

  private InputException unusable(String name, Exception cause) {
    return new InputException(
        "The checkpoint %s is damaged or from another build. Leave out --resume to start again."
            .formatted(Storage.shown(folder.path(name))),
        cause);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
