package org.adaptiveot.jobs.change.read;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.adaptiveot.survey.Box;

/**
 * Where one epoch's points are: their verified bounds, and a sample that stands for their density.
 * The sample is the distinct points with the lowest {@linkplain Points#lot lots}, so neither the
 * tiling nor duplicates change it.
 */
public record Census(Box bounds, List<Mark> marks) implements Serializable {
  /** A sampled point and the number of points that it stands for. */
  public record Mark(double x, double y, double z, double weight) implements Serializable {
    public double[] place() {
      return new double[] {x, y, z};
    }

    public Mark at(double[] place) {
      return new Mark(place[0], place[1], place[2], weight);
    }
  }

  static Census of(Box bounds, List<Mark> sample) {
    List<Mark> marks = new ArrayList<>(sample);
    if (marks.isEmpty()) { // a few places, each repeated very often
      marks.add(new Mark(bounds.west(), bounds.south(), 0, 1));
    }
    marks.sort(Comparator.comparingDouble(Mark::x).thenComparingDouble(Mark::y));
    return new Census(bounds, marks);
  }

  /** About how many distinct points there are. */
  public double points() {
    return marks.size() * marks.get(0).weight();
  }

  /** The bounds without stray points: without what lies far outside 98% of the marks. */
  public Box body() {
    double[] x = marks.stream().mapToDouble(Mark::x).sorted().toArray();
    double[] y = marks.stream().mapToDouble(Mark::y).sorted().toArray();
    int low = x.length / 100;
    int high = x.length - 1 - low;
    Box most = new Box(x[low], y[low], x[high], y[high]);
    Box near = most.grown(Math.max(most.width(), most.height()));
    if (near.holds(bounds.west(), bounds.south()) && near.holds(bounds.east(), bounds.north())) {
      return bounds;
    }
    Box body = most;
    for (Mark mark : marks) {
      body =
          near.holds(mark.x(), mark.y()) ? body.spanning(Box.around(mark.x(), mark.y(), 0)) : body;
    }
    return body.grown(0.02 * Math.max(body.width(), body.height())).within(bounds);
  }

  public String extent() {
    return String.format(
        Locale.ROOT,
        "x %.1f to %.1f, y %.1f to %.1f",
        bounds.west(),
        bounds.east(),
        bounds.south(),
        bounds.north());
  }
}
