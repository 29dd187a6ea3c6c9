package org.adaptiveot.jobs.flags;

import java.util.ArrayList;
import java.util.List;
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
              + " unclassified data. Default: all, or 2 if one epoch is bare earth.")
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

  @Option(names = "--align", description = "Take the registration out before measuring distances.")
  private boolean align;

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
          "The registration's standard deviation in metres, for the level of detection. Default: estimated.")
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

  @Mixin private TileFlags tileFlags;

  @Mixin private CrsFlags crs;
  @Mixin private TableFlags tables;

  public ChangeSettings settings(String before, String after) {
    return new ChangeSettings(
        new Input(before, crs.before()),
        new Input(after, crs.after()),
        tileFlags.badTiles(),
        tables.options(),
        new ChangeOptions(
            maxShift,
            lens,
            cell,
            registrationError,
            align,
            windowPoints,
            register,
            stable,
            scanners.stream().map(ChangeOptions::parseScanner).toList()),
        new Scope(classes == null ? null : Scope.parseClasses(classes), zones),
        format,
        title);
  }
}
