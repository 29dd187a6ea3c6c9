package org.adaptiveot.jobs.flags;

import java.util.List;
import org.adaptiveot.core.Text;
import org.adaptiveot.las.crs.Crs;
import org.adaptiveot.las.crs.CrsOverride;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what coordinates mean, for both epochs or for one. */
public final class CrsFlags {
  @Option(
      names = "--crs",
      paramLabel = "CRS",
      description =
          "The coordinate system, where the files state none or a wrong one: EPSG:26917,"
              + " EPSG:26917+5703, a .prj file, WKT or a PROJ string. Default: the files' own.")
  private @Nullable String crs;

  @Option(
      names = "--units",
      paramLabel = "XY[,Z]",
      description =
          "The unit of the coordinates: m, ft, us-ft, cm, mm or km. A second one is for z, as in"
              + " m,us-ft. Default: the files' own, else m.")
  private @Nullable String units;

  @Option(names = "--before-crs", paramLabel = "CRS", description = "--crs for the first epoch.")
  private @Nullable String beforeCrs;

  @Option(names = "--after-crs", paramLabel = "CRS", description = "--crs for the second epoch.")
  private @Nullable String afterCrs;

  @Option(
      names = "--before-units",
      paramLabel = "XY[,Z]",
      description = "--units for the first epoch.")
  private @Nullable String beforeUnits;

  @Option(
      names = "--after-units",
      paramLabel = "XY[,Z]",
      description = "--units for the second epoch.")
  private @Nullable String afterUnits;

  public CrsOverride before() {
    return override(beforeCrs == null ? crs : beforeCrs, beforeUnits == null ? units : beforeUnits);
  }

  public CrsOverride after() {
    return override(afterCrs == null ? crs : afterCrs, afterUnits == null ? units : afterUnits);
  }

  private static CrsOverride override(@Nullable String crs, @Nullable String units) {
    return new CrsOverride(
        crs == null ? null : system(crs),
        units == null ? List.of() : CrsOverride.parseUnits(units));
  }

  private static Crs system(String argument) {
    boolean file = argument.matches("(?i).*\\.(prj|wkt|txt)");
    return Crs.parse(file ? Text.ofLocalFile(argument, "coordinate system's file") : argument);
  }
}
