package org.adaptiveot.survey.detect;

/**
 * What was found at each point of one epoch, in metres.
 *
 * @param distance along the local normal, second epoch minus first; NaN where the other epoch has
 *     no surface on that line
 * @param lod the distance's 95% level of detection; NaN where the distance is
 * @param change the {@link Change#code}
 * @param normal x, y and z of each point's unit normal, which points into the air; straight up
 *     where the points form no surface
 * @param steep whether the point lies on a wall or a cliff
 * @param faceVolume for a removed or appeared point of a steep or covered surface, the volume
 *     between its share of that surface and the one behind; otherwise zero
 */
public record Findings(
    float[] distance,
    float[] lod,
    byte[] change,
    float[] normal,
    boolean[] steep,
    float[] faceVolume) {}
