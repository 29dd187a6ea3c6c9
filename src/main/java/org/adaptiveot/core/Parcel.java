package org.adaptiveot.core;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;

/**
 * A value as bytes. It costs nothing to unpack until it is needed, and it travels on a cluster that
 * is set to Kryo, which cannot serialize records.
 */
public final class Parcel<T> implements Serializable {
  private static final long serialVersionUID = 1L;

  private final byte[] bytes;

  public Parcel(T value) {
    bytes = SerializationUtils.serialize((Serializable) value);
  }

  /** A new copy of the value. A library's reader would not see this jar's classes under Spark. */
  @SuppressWarnings("unchecked") // the constructor wrote a T
  public T open() {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException("Cannot unpack what Spark delivered", e);
    }
  }
}
