package org.adaptiveot.jobs.transport.model;

import java.io.Serializable;
import java.util.List;
import org.adaptiveot.game.Block;
import org.adaptiveot.solver.adversary.Discriminator;
import org.adaptiveot.sources.Folder;

/** All that scoring new points needs of a comparison. */
public record StoredComparison(List<String> columns, Discriminator adversary)
    implements Serializable {
  /** The name of the column of scores. */
  public static final String LOG_RATIO = "log_ratio";

  public void write(Folder folder) {
    ModelFile.write(this, folder);
  }

  /** One column of scores, for points given as {@code [column][row]}. */
  public double[][] ofColumns(double[][] points) {
    return new double[][] {adversary.logRatios(Block.ofColumns(points))};
  }
}
