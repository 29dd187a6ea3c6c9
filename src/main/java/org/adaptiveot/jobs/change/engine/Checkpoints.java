package org.adaptiveot.jobs.change.engine;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.function.Supplier;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;
import org.apache.commons.io.output.CloseShieldOutputStream;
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

  public boolean has(String name) {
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

  /** Drops a checkpoint if the work refuses the input, since no run can go on from there. */
  public <T> T droppingIfRefused(String earlier, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      folder.delete(earlier);
      throw e;
    }
  }

  public void save(String name, Serializable value) {
    folder.write(
        name,
        out -> {
          CheckedOutputStream summed =
              new CheckedOutputStream(CloseShieldOutputStream.wrap(out), new CRC32C());
          SerializationUtils.serialize(value, summed);
          out.writeInt((int) summed.getChecksum().getValue());
        });
  }

  public <T> T load(String name, Class<T> type) {
    byte[] bytes = folder.read(name);

    int length = bytes.length - Integer.BYTES;
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, Math.max(0, length));
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      if (ByteBuffer.wrap(bytes).getInt(length) != (int) crc.getValue()) {
        throw new IOException("wrong checksum");
      }
      in.setObjectInputFilter(OUR_TYPES);
      return type.cast(in.readObject());
    } catch (IOException | ClassNotFoundException | ClassCastException e) {
      throw new InputException(
          "The checkpoint %s is damaged or from another build. Leave out --resume to start again."
              .formatted(Storage.shown(folder.path(name))),
          e);
    }
  }
}
