package org.adaptiveot.survey.registration;

import java.io.Serializable;

/**
 * What a transform leaves between the epochs' planes under one lens, across them.
 *
 * @param variance what the points' noise explains of it
 */
public record LensGap(double x, double y, double z, boolean steep, double gap, double variance)
    implements Serializable {}
