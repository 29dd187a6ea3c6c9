package org.adaptiveot.jobs.flags;

import java.util.ArrayList;
import java.util.List;
import org.adaptiveot.jobs.change.settings.Accuracy;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Format;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Input;
import org.adaptiveot.jobs.change.settings.Scope;
import org.adaptiveot.survey.registration.RegistrationModel;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The flags that say how two epochs are compared, which {@code change} and {@code series} share.
 */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class ChangeFlags {
  @Option(
      names = "--classes",
      paramLabel = "N,N|all",
      description =
          "The classes of points to compare, as in 2,9. The ground filter finds class 2 in"
              + " unclassified data. Default: all but water (9), or 2 if one epoch is bare earth.")
  private @Nullable String classes;

  @Option(
      names = "--zones",
      paramLabel = "FILE",
      description =
          "Polygons (GeoJSON, .shp or .gpkg), such as stockpiles, for cut and fill in each.")
  private @Nullable String zones;

  @Option(
      names = "--format",
      paramLabel = "las|parquet",
      description = "The format of the output tiles. With las, LAZ stays LAZ.")
  private Format format = Format.LAS;

  @Option(
      names = "--max-shift",
      paramLabel = "M",
      description = "The longest motion to look for, in metres. Default: from the point spacing.")
  private @Nullable Double maxShift;

  @Option(
      names = "--align",
      negatable = true,
      description =
          "Take the survey-wide transform out of distances and volumes, or leave it in. Default: out, unless it is a shift in height alone.")
  private @Nullable Boolean align;

  @Option(
      names = "--initial",
      paramLabel = "FILE",
      description =
          "A 4 by 4 matrix, as in registration.txt, from which registration starts. With --register none it is the transform.")
  private @Nullable String initial;

  @Option(
      names = "--exclude",
      paramLabel = "FILE",
      description = "Polygons that take no part in anything, such as water.")
  private @Nullable String exclude;

  @Option(
      names = "--check-points",
      paramLabel = "FILE",
      description = "A table of name, x, y and z on unchanged ground, for each epoch's residuals.")
  private @Nullable String checkPoints;

  @Option(
      names = "--before-date",
      paramLabel = "DATE",
      description =
          "When a pair's first epoch was scanned, as in 2019-05-17. Default: from names or GPS times.")
  private @Nullable String beforeDate;

  @Option(names = "--after-date", paramLabel = "DATE", description = "The same for the second.")
  private @Nullable String afterDate;

  @Option(
      names = "--before-error",
      paramLabel = "M|GRID",
      description =
          "One standard deviation of the first epoch's heights, in metres or as a grid. Default: estimated.")
  private @Nullable String beforeError;

  @Option(
      names = "--after-error",
      paramLabel = "M|GRID",
      description = "The same for the second. With both, each cell is tested against them alone.")
  private @Nullable String afterError;

  @Option(
      names = "--min-lod",
      paramLabel = "M",
      description = "A floor for the level of detection, in metres.")
  private @Nullable Double minLod;

  @Option(
      names = "--register",
      paramLabel = "MODEL",
      description =
          "The survey-wide transform: auto, none, shift, rigid, scale or dome. auto takes the"
              + " simplest that fits, and never a dome.")
  private RegistrationModel register = RegistrationModel.AUTO;

  @Option(
      names = "--stable",
      paramLabel = "FILE",
      description = "Polygons around the ground to register on. Default: it is found.")
  private @Nullable String stable;

  @Option(
      names = "--scanner",
      paramLabel = "X,Y,Z",
      showDefaultValue = Visibility.NEVER,
      description =
          "Where a scanner stood, in the first epoch's coordinates: the side of a surface that faces it is air. Repeat it for each. Default: from the files' poses and the shape.")
  private List<String> scanners = new ArrayList<>();

  @Option(
      names = "--registration-error",
      paramLabel = "M",
      description =
          "One standard deviation of the error that all places share, in metres. Default: estimated.")
  private @Nullable Double registrationError;

  @Option(
      names = "--lens",
      paramLabel = "M",
      description =
          "The narrowest lens, in metres. A wider one gives smoother motion. Default: from the point spacing.")
  private @Nullable Double lens;

  @Option(
      names = "--cell",
      paramLabel = "M",
      description = "The raster cell, in metres. Default: from the point spacing.")
  private @Nullable Double cell;

  @Option(
      names = "--window-points",
      paramLabel = "N",
      description = "The points that one task compares at a time. Lower it to use less memory.")
  private int windowPoints = ChangeOptions.DEFAULTS.windowPoints();

  @Option(
      names = "--title",
      paramLabel = "TEXT",
      showDefaultValue = Visibility.NEVER,
      description = "The site's name, for the report.")
  private String title = "";

  @Mixin private CrsFlags crs;
  @Mixin private TableFlags tables;

  public ChangeSettings settings(String before, String after) {
    return new ChangeSettings(
        new Input(before, crs.before()),
        new Input(after, crs.after()),
        tables.badTiles(),
        tables.options(),
        new ChangeOptions(
            maxShift,
            lens,
            cell,
            new Accuracy(registrationError, beforeError, afterError, minLod),
            align,
            windowPoints,
            register,
            stable,
            initial,
            scanners.stream().map(ChangeOptions::parseScanner).toList()),
        new Scope(
            classes == null ? null : Scope.parseClasses(classes),
            zones,
            exclude,
            checkPoints,
            beforeDate,
            afterDate),
        format,
        title);
  }
}
