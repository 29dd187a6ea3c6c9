package org.adaptiveot.jobs.change.write;

import static org.adaptiveot.core.Figures.counted;
import static org.adaptiveot.core.Figures.text;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.report.Page.Fact;

/** A summary's main findings in words, with as many digits as the survey's scale calls for. */
record SummaryFacts(Summary summary) {
  List<Fact> all() {
    Summary.Volumes volumes = summary.volumes();
    String basis = summary.aligned() ? "offset taken out" : "offset included";
    List<Fact> facts = new ArrayList<>();
    facts.add(offset());
    facts.add(
        new Fact(
            "Registration", summary.registration().headline(), summary.registration().detail()));
    facts.addAll(objects());
    facts.add(earthwork("Cut", volumes.cut(), volumes.cutUncertainty(), basis));
    facts.add(earthwork("Fill", volumes.fill(), volumes.fillUncertainty(), basis));
    Summary.GroundVolumes ground = volumes.ground();
    if (ground != null) {
      facts.add(
          new Fact(
              "Ground",
              text("%s m³ cut, %s m³ fill", amount(ground.cut()), amount(ground.fill())),
              text(
                  "±%s and ±%s m³, without trees and buildings",
                  amount(ground.cutUncertainty()), amount(ground.fillUncertainty()))));
    }
    facts.add(unknown());
    return facts;
  }

  /** A volume or an area: whole from 100 up, and to three digits below. */
  static String amount(double value) {
    int decimals = value == 0 ? 0 : 2 - (int) Math.floor(Math.log10(Math.abs(value)));
    return text("%,." + Math.max(0, decimals) + "f", value);
  }

  private static Fact earthwork(String name, double volume, double uncertainty, String basis) {
    return new Fact(name, amount(volume) + " m³", text("±%s m³, %s", amount(uncertainty), basis));
  }

  private Fact offset() {
    List<Double> offset = summary.offset();
    String signed = "%+." + decimals() + "f";
    String plain = "±%." + decimals() + "f m";
    return new Fact(
        "Offset",
        text(signed + ", " + signed + ", " + signed + " m", offset.toArray()),
        text(
            "x, y, z; " + plain + " in plan, " + plain + " in height",
            summary.registration().horizontalUncertainty(),
            summary.registration().verticalUncertainty()));
  }

  private List<Fact> objects() {
    Summary.Objects objects = summary.objects();
    Summary.Counts before = summary.counts().before();
    return List.of(
        new Fact(
            "Moved",
            counted(objects.moved(), "region"),
            before.moved() == 0
                ? "no point moved"
                : text(
                    "%s of the points, by up to %." + (decimals() - 1) + "f m",
                    share(before.moved(), summary.points().before()),
                    summary.motion().largest())),
        new Fact(
            "Removed", counted(objects.removed(), "object"), counted(before.removed(), "point")),
        new Fact(
            "Appeared",
            counted(objects.appeared(), "object"),
            counted(summary.counts().after().appeared(), "point")),
        new Fact(
            "Displaced",
            counted(objects.displaced(), "object"),
            text("%,d broken, %,d consolidated", objects.broken(), objects.consolidated())));
  }

  private Fact unknown() {
    long all = both(summary.points());
    long strays = both(summary.strays());
    long others = both(summary.otherClasses());
    return new Fact(
        "Unknown",
        share(summary.counts().before().unknown() + summary.counts().after().unknown(), all),
        text("of %,d points", all)
            + (strays == 0 ? "" : "; " + counted(strays, "stray return"))
            + (others == 0 ? "" : text("; %,d of other classes", others)));
  }

  /** Of a length: to a hundredth of the point spacing, and to the millimetre at least. */
  private int decimals() {
    double spacing = Math.max(setting("before_spacing"), setting("after_spacing"));
    return spacing > 0 ? Math.max(3, 2 - (int) Math.floor(Math.log10(spacing))) : 3;
  }

  private double setting(String name) {
    return summary.settings().get(name) instanceof Number value ? value.doubleValue() : 0;
  }

  private static long both(Summary.Both<Long> counts) {
    return counts.before() + counts.after();
  }

  private static String share(long part, long whole) {
    return text("%.1f%%", 100.0 * part / whole);
  }
}
