package org.adaptiveot.cli;

import java.util.EnumMap;
import java.util.Map;
import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.jobs.transport.Choices;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** A flag for each {@link Choice} of a fit. */
@Command
final class ChoiceFlags {
  private final Map<Choice, OptionSpec> flags = new EnumMap<>(Choice.class);

  @Spec(Spec.Target.MIXEE)
  void addTo(CommandSpec command) {
    ArgGroupSpec.Builder papers =
        ArgGroupSpec.builder().validate(false).heading("%nWith --preset paper:%n");
    for (Choice choice : Choice.values()) {
      OptionSpec flag = flag(choice);
      flags.put(choice, flag);
      if (choice.isPapers()) {
        papers.addArg(flag);
      } else {
        command.addOption(flag);
      }
    }
    command.addArgGroup(papers.build());
  }

  private static OptionSpec flag(Choice choice) {
    OptionSpec.Builder flag = OptionSpec.builder("--" + choice.key());
    if (choice.fallback() instanceof Boolean) {
      return flag.type(Boolean.class).description(choice.description()).build();
    }
    return flag.type(String.class)
        .paramLabel(choice.fallback() instanceof Number ? "N" : "NAME")
        .description(choice.description() + " Default: " + choice.fallback() + ".")
        .build();
  }

  Choices choices() {
    Choices choices = Choices.NONE;
    for (Map.Entry<Choice, OptionSpec> flag : flags.entrySet()) {
      Object given = flag.getValue().getValue();
      choices = given == null ? choices : choices.with(flag.getKey(), given.toString());
    }
    return choices;
  }
}
