package org.adaptiveot.solver.map;

import java.io.Serializable;
import java.util.Arrays;
import org.adaptiveot.game.Block;
import org.adaptiveot.math.Dense;

/**
 * Where a sample's mass has a counterpart in the other sample. A point takes the share of the
 * nearest centre, which fades to zero between one and two times that centre's reach.
 *
 * @param frame of the centres and reaches
 * @param shares for each centre, the share of its mass that is kept, from 0 to 1
 */
public record KeptRegion(Frame frame, double[][] centres, double[] shares, double[] reaches)
    implements Serializable {
  public KeptRegion {
    int d = frame.centre().length;
    if (centres.length == 0
        || shares.length != centres.length
        || reaches.length != centres.length
        || Arrays.stream(centres).anyMatch(centre -> centre.length != d)) {
      throw new IllegalArgumentException("A region needs a share and a reach for each centre");
    }
  }

  /** For each point, in the data's units, the share of its mass that has a counterpart. */
  public double[] kept(Block points) {
    Block framed = frame.enter(points);
    double[] kept = new double[points.size()];
    Arrays.setAll(kept, i -> kept(framed.row(i)));
    return kept;
  }

  /** The points with only that share of their weights. */
  public Block weighed(Block points) {
    return points.withWeights(Dense.product(kept(points), points.weights()));
  }

  private double kept(double[] point) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < centres.length; k++) {
      double square = Dense.squaredDistance(point, centres[k]);
      if (square < least) {
        nearest = k;
        least = square;
      }
    }
    return shares[nearest] * Math.max(0, Math.min(1, 2 - Math.sqrt(least) / reaches[nearest]));
  }
}
