package org.adaptiveot.jobs.flags;

import java.lang.reflect.RecordComponent;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adaptiveot.jobs.change.settings.ChangeOptions;
import org.adaptiveot.jobs.change.settings.ChangeSettings;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Format;
import org.adaptiveot.jobs.change.settings.ChangeSettings.Input;
import org.adaptiveot.jobs.change.settings.Flag;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The flags that say how two epochs are compared, which {@code change} and {@code series} share.
 */
@SuppressWarnings("NullAway.Init") // picocli sets the fields
public final class ChangeFlags {
  @Option(
      names = "--format",
      paramLabel = "las|parquet",
      description = "The format of the output tiles. With las, LAZ stays LAZ.")
  private Format format = Format.LAS;

  @Option(
      names = "--title",
      paramLabel = "TEXT",
      showDefaultValue = Visibility.NEVER,
      description = "The site's name, for the report.")
  private String title = "";

  private final CrsFlags crs = new CrsFlags();
  private final TableFlags tables = new TableFlags();
  private final Map<String, OptionSpec> flags = new LinkedHashMap<>();

  @Spec
  void addTo(CommandSpec command) {
    Map<String, Object> defaults = ChangeOptions.DEFAULTS.values();
    ChangeOptions.PARTS.forEach(
        (name, part) -> flags.put(name, flag(name, part, defaults.get(name))));
    flags.values().forEach(command::addOption);
    command.addMixin("crs", CommandSpec.forAnnotatedObject(crs));
    command.addMixin("tables", CommandSpec.forAnnotatedObject(tables));
  }

  public ChangeSettings settings(String before, String after) {
    Map<String, Object> values = new HashMap<>();
    flags.forEach((name, flag) -> values.put(name, flag.getValue()));
    return new ChangeSettings(
        new Input(before, crs.before()),
        new Input(after, crs.after()),
        tables.badTiles(),
        tables.options(),
        ChangeOptions.of(values),
        format,
        title);
  }

  private static OptionSpec flag(String name, RecordComponent part, @Nullable Object usual) {
    Flag flag = part.getAnnotation(Flag.class);
    return OptionSpec.builder("--" + name.replace('_', '-'))
        .type(part.getType())
        .negatable(part.getType() == Boolean.class)
        .paramLabel(flag.label())
        .description(flag.help())
        .initialValue(usual)
        .hasInitialValue(true)
        .showDefaultValue(usual instanceof List ? Visibility.NEVER : Visibility.ON_DEMAND)
        .build();
  }
}
