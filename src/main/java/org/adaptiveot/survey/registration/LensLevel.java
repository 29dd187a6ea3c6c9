package org.adaptiveot.survey.registration;

import static org.adaptiveot.survey.registration.RegistrationTuning.BARE_SHARE;
import static org.adaptiveot.survey.registration.RegistrationTuning.BLOCK_RADII;
import static org.adaptiveot.survey.registration.RegistrationTuning.FEWEST_BLOCKS;
import static org.adaptiveot.survey.registration.RegistrationTuning.LENS_SPACINGS;
import static org.adaptiveot.survey.registration.RegistrationTuning.UNDERGROWN;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.survey.Area;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Patch;
import org.adaptiveot.survey.grid.VoxelTable;

/**
 * Lenses of one width, aimed at the first epoch of a patch and grouped in cubic blocks. The
 * narrowest see the ground apart from what stands on it, so that no shrub lifts it.
 */
final class LensLevel {
  /** The points that a lens sees. */
  enum Cover {
    ALL,
    BARE_GROUND,
    /** The ground alone, where other points stand just above it. */
    OVERGROWN_GROUND
  }

  /** What the first epoch shows about a centre. */
  record Aimed(double[] centre, LensMoments moments, Cover cover) {}

  private final CentroidGrid first;
  private final CentroidGrid second;
  private final CentroidGrid secondGround;
  private final double side;
  private final Area stable;
  private final VoxelTable keys = new VoxelTable(64);
  private final List<List<Aimed>> blocks = new ArrayList<>();

  private LensLevel(
      CentroidGrid first,
      CentroidGrid second,
      CentroidGrid secondGround,
      double side,
      Area stable) {
    this.first = first;
    this.second = second;
    this.secondGround = secondGround;
    this.side = side;
    this.stable = stable;
  }

  static LensLevel narrowest(Patch patch, double spacing, Area stable) {
    double radius = LENS_SPACINGS * spacing;

    CentroidGrid first = surface(patch.before(), radius);
    double radii = Math.floor(Math.sqrt(first.cubes() / FEWEST_BLOCKS));
    LensLevel lenses =
        new LensLevel(
            first,
            surface(patch.after(), radius),
            ground(patch.after(), radius),
            radius * Math.max(2, Math.min(BLOCK_RADII, radii)),
            stable);
    lenses.aimApart(ground(patch.before(), radius));
    return lenses;
  }

  /** Lenses and blocks twice as wide. */
  LensLevel wider() {
    CentroidGrid target = second.coarser();
    LensLevel lenses = new LensLevel(first.coarser(), target, target, 2 * side, stable);
    for (int cube = 0; cube < lenses.first.cubes(); cube++) {
      lenses.add(aimed(lenses.first, cube));
    }
    return lenses;
  }

  double radius() {
    return first.radius();
  }

  /** Of a block. */
  double side() {
    return side;
  }

  List<List<Aimed>> blocks() {
    return blocks;
  }

  /** The number of the block that holds a place, or {@link VoxelTable#ABSENT}. */
  int blockAt(double[] place) {
    return keys.find(first.cell(place, side));
  }

  /** All of the second epoch. */
  CentroidGrid second() {
    return second;
  }

  /** The points of the second epoch that a lens is compared with. */
  CentroidGrid target(Aimed lens) {
    return lens.cover == Cover.ALL ? second : secondGround;
  }

  private void aimApart(CentroidGrid ground) {
    LensMoments all = new LensMoments();
    for (int cube = 0; cube < ground.cubes(); cube++) {
      Aimed lens = aimed(ground, cube);
      if (lens.moments.isPlanar()) {
        first.measure(lens.centre, all);
        boolean bare = all.isPlanar() && lens.moments.mass() > UNDERGROWN * all.mass();
        add(
            new Aimed(
                lens.centre, lens.moments, bare ? Cover.BARE_GROUND : Cover.OVERGROWN_GROUND));
      }
    }
    LensMoments beneath = new LensMoments();
    for (int cube = 0; cube < first.cubes(); cube++) {
      Aimed lens = aimed(first, cube);
      ground.measure(lens.centre, beneath);
      if (!beneath.isPlanar() || beneath.mass() < BARE_SHARE * lens.moments.mass()) {
        add(lens);
      }
    }
  }

  private void add(Aimed lens) {
    if (lens.moments.isFilled()
        && !lens.moments.isLine()
        && stable.holds(lens.centre[0], lens.centre[1])) {
      int block = keys.add(first.cell(lens.centre, side));
      if (block == blocks.size()) {
        blocks.add(new ArrayList<>());
      }
      blocks.get(block).add(lens);
    }
  }

  private static Aimed aimed(CentroidGrid grid, int cube) {
    Aimed lens = new Aimed(grid.middle(cube), new LensMoments(), Cover.ALL);
    grid.measure(lens.centre, lens.moments);
    return lens;
  }

  private static CentroidGrid surface(Cloud cloud, double radius) {
    return CentroidGrid.of(cloud, i -> true, radius);
  }

  /**
   * With the points just above it, since a lens takes undergrowth off by the thickness that it
   * adds.
   */
  private static CentroidGrid ground(Cloud cloud, double radius) {
    return CentroidGrid.of(cloud, cloud.low()::get, radius);
  }
}
