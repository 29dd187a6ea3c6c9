package org.adaptiveot.survey.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.adaptiveot.math.Dense;
import org.adaptiveot.survey.Box;
import org.adaptiveot.survey.Cloud;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.detect.Change;
import org.adaptiveot.survey.detect.Detection;
import org.adaptiveot.survey.detect.DetectionSettings;
import org.adaptiveot.survey.detect.Epoch;
import org.adaptiveot.survey.detect.Findings;
import org.adaptiveot.survey.detect.Framing;
import org.adaptiveot.survey.detect.Scan;
import org.adaptiveot.survey.grid.Pyramid;
import org.adaptiveot.survey.motion.Motions;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;

/** Two scans of surfaces whose points get their classes and normals from the truth. */
public final class Planted {
  /** Carries a place on a level sheet, and a height above it, into space. */
  public interface Frame extends UnaryOperator<Vector3D> {}

  public static final Frame LEVEL = place -> place;
  public static final DoubleBinaryOperator BARE = (u, v) -> 0;

  private record Echo(Vector3D place, Vector3D normal, double gap, Change change, byte kind) {}

  private final Random random;
  private final double[] densities;
  private final List<List<Echo>> epochs = List.of(new ArrayList<>(), new ArrayList<>());
  private double scale = 1;
  private double push;
  private int surface = Findings.SURFACE;
  private byte kind;

  public Planted(long seed, double firstDensity, double secondDensity) {
    random = new Random(seed);
    densities = new double[] {firstDensity, secondDensity};
  }

  /** A frame whose up is tipped by so many degrees: 90 is a wall, and 180 a ceiling. */
  public static Frame tipped(double degrees) {
    return new Rotation(
            new Vector3D(3, 1, 0), Math.toRadians(degrees), RotationConvention.VECTOR_OPERATOR)
        ::applyTo;
  }

  /** A convex lump of seven faces, about 3 by 2 by 1 metres, that differs with the seed. */
  public static DoubleBinaryOperator boulder(long seed, double x, double y, double degrees) {
    Random shape = new Random(seed * 7919);
    double[][] faces = new double[7][];
    faces[6] = new double[] {1.1, shape.nextDouble(-0.2, 0.2), shape.nextDouble(-0.2, 0.2)};
    for (int n = 0; n < 6; n++) {
      double heading = (n + shape.nextDouble(0.7)) * Math.PI / 3;
      double slope = shape.nextDouble(0.7, 2);
      faces[n] =
          new double[] {
            slope * shape.nextDouble(1, 1.7), slope * Math.cos(heading), slope * Math.sin(heading)
          };
    }
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    return (u, v) -> {
      double top = Double.POSITIVE_INFINITY;
      for (double[] face : faces) {
        top =
            Math.min(
                top,
                face[0]
                    + face[1] * ((u - x) * cos + (v - y) * sin)
                    + face[2] * ((v - y) * cos - (u - x) * sin));
      }
      return Math.max(0, top);
    };
  }

  /** A third of a boulder, carried to a place. */
  public static DoubleBinaryOperator third(int which, double x, double y) {
    return (u, v) ->
        Math.floor((Math.atan2(v - y, u - x) / Math.PI + 1) * 1.5) == which
            ? boulder(3, 0, 0, 0).applyAsDouble((u - x) / 1.6, (v - y) / 1.6) * 2.4
            : 0;
  }

  /** A cone of loose material, whose volume is 0.2π times the radius cubed. */
  public static DoubleBinaryOperator heap(double x, double y, double radius) {
    return (u, v) -> 0.6 * Math.max(0, radius - Math.hypot(u - x, v - y));
  }

  /** A box that is turned against the axes. */
  public static DoubleBinaryOperator box(
      double x, double y, double length, double width, double height) {
    return (u, v) ->
        Math.abs(0.8 * (u - x) + 0.6 * (v - y)) < length / 2
                && Math.abs(0.8 * (v - y) - 0.6 * (u - x)) < width / 2
            ? height
            : 0;
  }

  public static DoubleBinaryOperator all(DoubleBinaryOperator... things) {
    return (u, v) -> {
      double sum = 0;
      for (DoubleBinaryOperator thing : things) {
        sum += thing.applyAsDouble(u, v);
      }
      return sum;
    };
  }

  /** Multiplies every length of the sheets that follow. */
  public Planted scaled(double factor) {
    scale = factor;
    return this;
  }

  /** Lets no point lie on a plane, as in a crown. */
  public Planted rough(boolean rough) {
    surface = rough ? 0 : Findings.SURFACE;
    return this;
  }

  /** Gives the points of the sheets that follow an ASPRS class. */
  public Planted classed(int code) {
    kind = (byte) code;
    return this;
  }

  /** Adds a rectangle from the origin. A point has changed if it stands a spacing clear. */
  public Planted sheet(
      double width,
      double depth,
      Frame frame,
      DoubleBinaryOperator before,
      DoubleBinaryOperator after) {
    for (int epoch = 0; epoch < 2; epoch++) {
      for (int n = 0; n < width * depth * densities[epoch]; n++) {
        double u = random.nextDouble(width);
        double v = random.nextDouble(depth);
        double own = (epoch == 0 ? before : after).applyAsDouble(u, v);
        double gap = own - (epoch == 0 ? after : before).applyAsDouble(u, v);
        Vector3D place = frame.apply(new Vector3D(u, v, own + Scan.NOISE * random.nextGaussian()));
        Vector3D normal =
            frame.apply(new Vector3D(u, v, 1)).subtract(frame.apply(new Vector3D(u, v, 0)));
        Change alone = epoch == 0 ? Change.REMOVED : Change.APPEARED;
        if (!Double.isNaN(own)) {
          epochs
              .get(epoch)
              .add(
                  new Echo(
                      place.scalarMultiply(scale),
                      normal,
                      gap * scale,
                      gap > spacing() || Double.isNaN(gap) ? alone : Change.STABLE,
                      kind));
        }
      }
    }
    return this;
  }

  /** Classes some points as moved by so much along their normals, and all others as stable. */
  public Planted pushedOut(double length, Predicate<Vector3D> where) {
    push = length;
    return reclassed(echo -> where.test(echo.place()) ? Change.MOVED : Change.STABLE);
  }

  /** Takes some points for unknown, whatever happened there. */
  public Planted unclassedWhere(Predicate<Vector3D> where) {
    return reclassed(echo -> where.test(echo.place()) ? Change.UNKNOWN : echo.change());
  }

  private Planted reclassed(Function<Echo, Change> change) {
    for (List<Echo> echoes : epochs) {
      echoes.replaceAll(
          echo ->
              new Echo(echo.place(), echo.normal(), echo.gap(), change.apply(echo), echo.kind()));
    }
    return this;
  }

  /** The objects, largest first, that one window finds. */
  public List<Body> bodies() {
    return bodiesInWindows();
  }

  /** The same from a lattice of windows that are cut at these coordinates, in both x and y. */
  public List<Body> bodiesInWindows(double... cuts) {
    double[] edges =
        Dense.joined(
            Dense.joined(new double[] {Double.NEGATIVE_INFINITY}, cuts),
            new double[] {Double.POSITIVE_INFINITY});
    double step = spacing() * scale;
    Scales scales = new Scales(step, step, step, Scan.NOISE * scale, step, 6 * step, 64 * step);
    DetectionSettings settings = Scan.settings(scales, Scan.EXACT, Framing.LEFT_IN);
    Detection detection = new Detection(findings(0, Change.REMOVED), findings(1, Change.APPEARED));
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i <= cuts.length; i++) {
      for (int j = 0; j <= cuts.length; j++) {
        Box core = new Box(edges[i], edges[j], edges[i + 1], edges[j + 1]);
        pieces.addAll(WindowObjects.of(detection, settings, core).pieces());
      }
    }
    PieceLinks links =
        PieceLinks.of(
            PieceLinks.joints(
                pieces.stream().flatMap(piece -> PieceLinks.linksOf(piece).stream()).iterator()));
    return links.join(pieces, settings).stream().sorted(Body.LARGEST_FIRST).toList();
  }

  private double spacing() {
    return 1 / Math.sqrt(Math.min(densities[0], densities[1]));
  }

  private Epoch epoch(List<Echo> echoes) {
    int size = echoes.size();
    Cloud cloud =
        new Cloud(
            new double[size], new double[size], new double[size], new byte[size], new byte[size]);
    Motions motions = Motions.none(size);
    for (int p = 0; p < size; p++) {
      Vector3D motion = echoes.get(p).normal().scalarMultiply(push);
      motions.dx()[p] = motion.getX();
      motions.dy()[p] = motion.getY();
      motions.dz()[p] = motion.getZ();
      cloud.x()[p] = echoes.get(p).place().getX();
      cloud.y()[p] = echoes.get(p).place().getY();
      cloud.z()[p] = echoes.get(p).place().getZ();
      cloud.classes()[p] = echoes.get(p).kind();
    }
    return new Epoch(new Pyramid(cloud, spacing() * scale), motions);
  }

  private Findings findings(int epoch, Change alone) {
    List<Echo> echoes = epochs.get(epoch);
    List<Echo> others = epochs.get(1 - epoch);
    int size = echoes.size();
    Findings findings = Findings.blank(epoch(echoes), alone);
    Arrays.fill(findings.level(), (byte) Pyramid.GRAIN);
    Arrays.fill(findings.lod(), (float) (Scan.NOISE * scale));
    Arrays.fill(findings.area(), (float) (scale * scale / densities[epoch]));
    for (int p = 0; p < size; p++) {
      Echo echo = echoes.get(p);
      findings.flags()[p] =
          (byte)
              (surface
                  | (echo.normal().getZ() < 0.6 ? Findings.FACE | Findings.FROM_SIDE : 0)
                  | (echo.change() == alone ? Findings.PROUD : 0));
      if (echo.change() == alone) {
        findings.counterpart()[p] = nearest(others, echo.place());
      }
      findings.distance()[p] = (float) echo.gap();
      findings.change()[p] = echo.change().code();
      for (int axis = 0; axis < 3; axis++) {
        findings.normal()[3 * p + axis] = (float) echo.normal().toArray()[axis];
      }
    }
    return findings;
  }

  private static int nearest(List<Echo> echoes, Vector3D place) {
    int nearest = 0;
    for (int n = 0; n < echoes.size(); n += 3) {
      nearest =
          echoes.get(n).place().distanceSq(place) < echoes.get(nearest).place().distanceSq(place)
              ? n
              : nearest;
    }
    return nearest;
  }
}
