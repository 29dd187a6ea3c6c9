package org.adaptiveot.survey.objects;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.adaptiveot.math.Normal;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.objects.Region.Size;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.locationtech.jts.simplify.DouglasPeuckerSimplifier;

/** What one window's core holds of an object. Pieces that share a link are of one object. */
public final class Piece implements Serializable {
  private final long id;
  private final Fate kind;
  private final long[] links;

  /** In raster cells. */
  private final Geometry outline;

  private final ShapeSample sample;
  final PointSums points = new PointSums();
  final GapSums gap = new GapSums();

  Piece(long id, Fate kind, long[] links, Geometry outline, ShapeSample sample) {
    this.id = id;
    this.kind = kind;
    this.links = links;
    this.outline = outline;
    this.sample = sample;
  }

  /** Unique in the survey. */
  public long id() {
    return id;
  }

  /** Names its voxels near the core's edge, which the window beyond sees too. */
  public long[] links() {
    return links.clone();
  }

  /** The object that these are all the pieces of, in any order, unless it is too small to list. */
  public static Optional<Body> joined(List<Piece> all, DetectionSettings settings) {
    List<Piece> pieces = all.stream().sorted(Comparator.comparingLong(Piece::id)).toList();
    Piece whole =
        new Piece(
            0,
            pieces.get(0).kind,
            new long[0],
            pieces.size() == 1
                ? pieces.get(0).outline
                : OverlayNGRobust.union(pieces.stream().map(piece -> piece.outline).toList()),
            pieces.stream().map(piece -> piece.sample).reduce(ShapeSample::plus).orElseThrow());
    for (Piece piece : pieces) {
      whole.points.add(piece.points);
      whole.gap.add(piece.gap);
    }
    return whole.isWorthListing(settings.spacing())
        ? Optional.of(
            new Body(
                whole.region(settings),
                pieces.stream().map(Piece::id).toList(),
                whole.sample,
                whole.isLoose(),
                whole.gap.isSheer()))
        : Optional.empty();
  }

  private boolean isWorthListing(double spacing) {
    return points.count >= ObjectTuning.FEWEST_POINTS
        && !outline.isEmpty()
        && (kind != Fate.MOVED
            ? gap.area > 0
            : (points.area >= ObjectTuning.LEAST_MOVED * spacing * spacing
                && points.sureness > ObjectTuning.SURE * (double) points.count));
  }

  private Region region(DetectionSettings settings) {
    // Dropping the corners that lie on a straight edge hides where pieces met.
    Geometry plain = DouglasPeuckerSimplifier.simplify(outline.norm(), 0).norm();
    Geometry plan =
        AffineTransformation.scaleInstance(settings.cell(), settings.cell()).transform(plain);
    boolean moved = kind == Fate.MOVED;
    // A moved object has no columns, and about two points stand for one.
    double columns = moved ? (double) points.count / 2 : (double) gap.columns;
    double evidence = moved ? points.sureness / 2 : (double) gap.clearColumns;
    Vector3D facing = new Vector3D(points.facing);
    return new Region(
        kind,
        type(),
        plan,
        (gap.solid.isEmpty() ? points.places : gap.solid).mean(),
        points.extent(),
        moved && facing.getNorm() > 0 ? facing.normalize() : gap.normal(),
        moved ? sweptSize(plan.getArea()) : solidSize(plan.getArea(), settings),
        evidence / (columns + ObjectTuning.DOUBTFUL_COLUMNS),
        points.motions.mean(),
        moved ? points.lengthUncertainties / (double) points.count : Double.NaN,
        Double.NaN,
        points.count + points.others,
        List.of());
  }

  private Size solidSize(double outlined, DetectionSettings settings) {
    double cosine = gap.normal().dotProduct(gap.direction());
    // No scan shows the motion under an object, and what it does there is a measure of its error.
    double drag =
        Math.hypot(
                points.motions.deviation(gap.direction()),
                settings.errors().doubtOf(points.motions.mean().dotProduct(gap.direction())))
            * gap.volume.area();
    double margin = Math.hypot(gap.volume.uncertainty(settings.errors()), Normal.Z95 * drag);

    return new Size(
        gap.isUpright() ? Math.min(outlined, gap.area) : outlined,
        gap.area / cosine,
        gap.isUpright() ? gap.thickness : points.extent().getZ(),
        gap.thickness * cosine,
        Math.max(0, kind == Fate.REMOVED ? -gap.volume.volume() : gap.volume.volume()),
        margin);
  }

  /**
   * Errors of the motion are shared over long distances, so they do not average out. Slip that no
   * relief shows sweeps nothing.
   */
  private Size sweptSize(double outlined) {
    boolean steep = 2 * points.plumbArea < points.area;
    double each = outlined / (double) points.count;
    return new Size(
        outlined,
        steep ? points.area : outlined,
        points.largestRise,
        points.longestMotion,
        steep ? points.swept : each * points.rises,
        points.sweepUncertainties);
  }

  private ObjectType type() {
    return points.classedType() == ObjectType.UNKNOWN ? typeByShape() : points.classedType();
  }

  private ObjectType typeByShape() {
    boolean rough = 3 * points.planar < points.count;
    if (points.isPorous() || (rough && gap.isDeep())) {
      return ObjectType.VEGETATION;
    }
    // With no roof, and too few columns to show leaves, what stands tall may be a tree or a crag.
    boolean tall = gap.isUpright() && (gap.isSheer() || gap.thickness * gap.thickness > gap.area);
    return kind == Fate.MOVED
        ? ObjectType.GROUND
        : rough && tall ? ObjectType.UNKNOWN : gap.solidType();
  }

  private boolean isLoose() {
    return kind != Fate.MOVED
        && type() != ObjectType.VEGETATION
        && points.classedType() != ObjectType.BUILDING
        && !gap.isHollow();
  }
}
