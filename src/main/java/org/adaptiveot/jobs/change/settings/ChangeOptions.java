package org.adaptiveot.jobs.change.settings;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.core.Figures;
import org.adaptiveot.core.InputException;
import org.adaptiveot.survey.Scales;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.jspecify.annotations.Nullable;

/**
 * How the epochs are compared. Lengths are in metres, and null leaves one to the data.
 *
 * @param lens the width of the narrowest lens
 * @param cell the side of a raster cell
 * @param align whether the registration is taken out of distances and volumes
 * @param windowPoints the most points of both epochs that a window is planned to hold, halo aside
 * @param stable the file of polygons that bound the stable ground
 * @param initial the file of a matrix from which the registration starts
 * @param scanners x, y and z of each, in the coordinates and units of the first epoch's files
 */
public record ChangeOptions(
    @Nullable Double maxShift,
    @Nullable Double lens,
    @Nullable Double cell,
    Accuracy accuracy,
    @Nullable Boolean align,
    int windowPoints,
    RegistrationModel register,
    @Nullable String stable,
    @Nullable String initial,
    List<List<Double>> scanners)
    implements Serializable {
  public static final ChangeOptions DEFAULTS =
      new ChangeOptions(
          null,
          null,
          null,
          Accuracy.UNKNOWN,
          null,
          1_500_000,
          RegistrationModel.AUTO,
          null,
          null,
          List.of());

  public static final String NUMBER = "[-+]?(\\d{1,15}(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d{1,2})?";

  public ChangeOptions {
    require("--max-shift", maxShift, 1e-4, 100_000);
    require("--lens", lens, 1e-5, 10_000);
    require("--cell", cell, 1e-5, 10_000);

    if (windowPoints < 10_000 || windowPoints > 20_000_000) {
      throw new InputException(
          "--window-points must be from 10000 to 20000000, not " + windowPoints + ".");
    }
  }

  /** Reads {@code X,Y,Z}. */
  public static List<Double> parseScanner(String text) {
    List<String> words = Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    if (words.size() != 3 || !words.stream().allMatch(word -> word.matches(NUMBER))) {
      throw new InputException(
          "--scanner must be three numbers, as in 512300.5,4650100,212, not '" + text + "'.");
    }
    return words.stream().map(Double::valueOf).toList();
  }

  /** The same with the registration taken out of distances, or left in. */
  public ChangeOptions aligned(boolean out) {
    return new ChangeOptions(
        maxShift, lens, cell, accuracy, out, windowPoints, register, stable, initial, scanners);
  }

  public ChangeOptions with(RegistrationModel model) {
    return new ChangeOptions(
        maxShift, lens, cell, accuracy, align, windowPoints, model, stable, initial, scanners);
  }

  public Scales applyTo(Scales found) {
    Scales scales = lens == null ? found : found.withLens(lens);
    return maxShift == null ? scales : scales.withMaxShift(maxShift);
  }

  Map<String, Object> byName() {
    Map<String, Object> named = new LinkedHashMap<>();
    named.put("max_shift", maxShift);
    named.put("lens", lens);
    named.put("cell", cell);
    named.put("registration_error", accuracy.registrationError());
    named.put("before_error", accuracy.beforeError());
    named.put("after_error", accuracy.afterError());
    named.put("min_lod", accuracy.minLod());
    named.put("initial", initial);
    named.put("register", register.toString());
    named.put("stable", stable);
    named.put("scanner", scanners.isEmpty() ? null : scanners);
    named.put("align", align);
    named.put("window_points", windowPoints);
    return named;
  }

  static void require(String flag, @Nullable Double length, double least, double most) {
    if (length != null && !(length >= least && length <= most)) {
      throw new InputException(
          "%s must be from %s to %s metres, not %s."
              .formatted(flag, Figures.rounded(least), (int) most, length));
    }
  }
}
