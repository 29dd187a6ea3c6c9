package org.adaptiveot.jobs.change.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.adaptiveot.jobs.change.read.Census.Mark;
import org.adaptiveot.survey.Box;

/**
 * Cuts the whole plane into windows. Straight cuts first make tasks with equally many points, one
 * for each task. A grid then limits the windows' side within each task. The grid is a rule and not
 * a list, so a stray point far away gets a window of its own at no cost to the plan.
 */
public final class WindowPlan implements Serializable {

  /** The share of the cores' points from which halos count as crowded. */
  private static final double CROWDED_HALO = 0.4;

  /** One cell of a task's grid. */
  public record Window(int task, long column, long row)
      implements Serializable, Comparable<Window> {
    private static final Comparator<Window> ORDER =
        Comparator.comparingInt(Window::task)
            .thenComparingLong(Window::row)
            .thenComparingLong(Window::column);

    @Override
    public int compareTo(Window other) {
      return ORDER.compare(this, other);
    }
  }

  private sealed interface Node extends Serializable permits Cut, Leaf {}

  private record Cut(boolean alongX, double at, Node low, Node high) implements Node {}

  /** A task and where its grid lies. */
  private record Leaf(int number, Box box, long gridX, long gridY) implements Node {}

  private final double pitch;

  /** In pitches, like the grids' positions: equal whole numbers give equal edges. */
  private final long side;

  private final List<Leaf> tasks = new ArrayList<>();
  private final Node root;
  private final boolean[] crowded;

  /**
   * Plans the windows.
   *
   * @param parts how many tasks to aim for
   * @param pitch every edge lies on a multiple of this
   * @param longestSide no window is wider or taller than this, rounded up to the pitch
   */
  WindowPlan(List<Mark> marks, int parts, double pitch, double longestSide, double halo) {
    this.pitch = pitch;
    this.side = (long) Math.ceil(longestSide / pitch);
    this.root = divide(Box.EVERYWHERE, marks, parts);
    this.crowded = new boolean[tasks.size()];
    double[] excess = new double[tasks.size()];
    for (Mark mark : parts > 1 ? marks : List.<Mark>of()) {
      visit(
          Box.around(mark.x(), mark.y(), halo),
          window ->
              excess[window.task()] +=
                  mark.weight() * (core(window).holds(mark.x(), mark.y()) ? -CROWDED_HALO : 1));
    }
    for (int task = 0; task < excess.length; task++) {
      crowded[task] = excess[task] > 0;
    }
  }

  /** Whether the halos of this window's task hold many points beside its cores. */
  public boolean isCrowded(Window window) {
    return crowded[window.task()];
  }

  public int tasks() {
    return tasks.size();
  }

  /** The ground that a window answers for. The cores cover the plane and do not overlap. */
  public Box core(Window window) {
    Leaf task = tasks.get(window.task());
    long west = task.gridX() + window.column() * side;
    long south = task.gridY() + window.row() * side;
    return new Box(west * pitch, south * pitch, (west + side) * pitch, (south + side) * pitch)
        .within(task.box());
  }

  /** Visits every window whose core overlaps a box. */
  public void visit(Box box, Consumer<Window> visitor) {
    visit(root, box, visitor);
  }

  private void visit(Node node, Box box, Consumer<Window> visitor) {
    if (node instanceof Cut cut) {
      if ((cut.alongX() ? box.west() : box.south()) < cut.at()) {
        visit(cut.low(), box, visitor);
      }
      if ((cut.alongX() ? box.east() : box.north()) >= cut.at()) {
        visit(cut.high(), box, visitor);
      }
    } else if (node instanceof Leaf task) {
      Box part = box.within(task.box());
      long lastColumn = cell(part.east(), task.gridX());
      long lastRow = cell(part.north(), task.gridY());
      for (long column = cell(part.west(), task.gridX()); column <= lastColumn; column++) {
        for (long row = cell(part.south(), task.gridY()); row <= lastRow; row++) {
          Window window = new Window(task.number(), column, row);
          Box core = core(window);
          if (core.width() > 0 && core.height() > 0) {
            visitor.accept(window);
          }
        }
      }
    }
  }

  private long cell(double coordinate, long grid) {
    return (long) Math.floor((coordinate / pitch - grid) / side);
  }

  private Node divide(Box box, List<Mark> marks, int parts) {
    if (parts > 1) {
      boolean wide = spread(marks, Mark::x) >= spread(marks, Mark::y);
      for (boolean alongX : new boolean[] {wide, !wide}) {
        ToDoubleFunction<Mark> along = alongX ? Mark::x : Mark::y;
        int lowParts = parts / 2;
        double at = Math.rint(quantile(marks, along, (double) lowParts / parts) / pitch) * pitch;
        List<Mark> low = marks.stream().filter(m -> along.applyAsDouble(m) < at).toList();
        List<Mark> high = marks.stream().filter(m -> along.applyAsDouble(m) >= at).toList();
        if (!low.isEmpty() && !high.isEmpty()) {
          Box lowBox =
              new Box(box.west(), box.south(), alongX ? at : box.east(), alongX ? box.north() : at);
          Box highBox =
              new Box(alongX ? at : box.west(), alongX ? box.south() : at, box.east(), box.north());
          return new Cut(
              alongX, at, divide(lowBox, low, lowParts), divide(highBox, high, parts - lowParts));
        }
      }
    }
    Leaf task = new Leaf(tasks.size(), box, gridLine(marks, Mark::x), gridLine(marks, Mark::y));
    tasks.add(task);
    return task;
  }

  /** Centres one cell of the grid on the points, so that a compact task stays one window. */
  private long gridLine(List<Mark> marks, ToDoubleFunction<Mark> along) {
    double[] range = range(marks, along);
    return Math.round((range[0] + range[1]) / 2 / pitch) - side / 2;
  }

  private static double spread(List<Mark> marks, ToDoubleFunction<Mark> along) {
    double[] range = range(marks, along);
    return range[1] - range[0];
  }

  /** The ends of the middle nine tenths. */
  private static double[] range(List<Mark> marks, ToDoubleFunction<Mark> along) {
    double[] sorted = marks.stream().mapToDouble(along).sorted().toArray();
    return new double[] {
      sorted[sorted.length / 20], sorted[sorted.length - 1 - sorted.length / 20]
    };
  }

  private static double quantile(List<Mark> marks, ToDoubleFunction<Mark> along, double share) {
    List<Mark> sorted = new ArrayList<>(marks);
    sorted.sort(Comparator.comparingDouble(along));
    double left = share * sorted.stream().mapToDouble(Mark::weight).sum();
    for (Mark mark : sorted) {
      left -= mark.weight();
      if (left <= 0) {
        return along.applyAsDouble(mark);
      }
    }
    return along.applyAsDouble(sorted.get(sorted.size() - 1));
  }
}
