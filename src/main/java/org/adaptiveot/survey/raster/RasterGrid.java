package org.adaptiveot.survey.raster;

import java.io.Serializable;

/**
 * A rectangle of the survey's raster, in rows from the south. Cell (0, 0) has its south-west corner
 * at the survey's origin. Values are in metres, and NaN where there is none.
 *
 * @param column with {@code row}, the south-west cell
 * @param before with {@code after}, the mean height of the epoch's first returns
 * @param heightChange under a face, the volume that the cell gained over its area
 * @param lod the 95% level of detection of the change of height
 * @param dx with {@code dy} and {@code dz}, the motion relative to the stable ground
 * @param change the class's code, or {@link #NO_DATA}
 */
public record RasterGrid(
    int column,
    int row,
    int columns,
    int rows,
    float[] before,
    float[] after,
    float[] heightChange,
    float[] groundChange,
    float[] lod,
    float[] dx,
    float[] dy,
    float[] dz,
    byte[] change)
    implements Serializable {
  /** The class of a cell in which neither epoch has points. */
  public static final byte NO_DATA = -1;

  /** A grid lies within one aligned square of this many cells a side. */
  public static final int BLOCK = 256;
}
