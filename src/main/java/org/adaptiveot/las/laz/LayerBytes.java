package org.adaptiveot.las.laz;

import java.util.BitSet;

/** The bytes of each record that one stream of a layered chunk holds. */
record LayerBytes(int at, int length) {
  boolean holdsAnyOf(BitSet bytes) {
    int next = bytes.nextSetBit(at);
    return next >= 0 && next < at + length;
  }

  /** Whether any of the records differs from the first in these bytes. */
  boolean varies(byte[] records, int count, int recordLength) {
    for (int point = 1; point < count; point++) {
      for (int i = at; i < at + length; i++) {
        if (records[point * recordLength + i] != records[i]) {
          return true;
        }
      }
    }
    return false;
  }
}
