package org.adaptiveot.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

class ConfigFileTest {
  @ParameterizedTest
  @CsvSource({
    "align = true, -q, --align",
    "align = FALSE, -q, --no-align",
    "no_align = true, -q, --no-align",
    "no-align = false, -q, --align",
    "align = true, --no-align, ''",
    "align = false, --align, ''",
    "resume = false, -q, ''"
  })
  void falseTurnsAFlagOffAndTheCommandLineWins(
      String line, String given, String flags, @TempDir Path folder) throws IOException {
    CommandSpec command =
        CommandSpec.create()
            .addOption(OptionSpec.builder("--align").type(Boolean.class).negatable(true).build())
            .addOption(OptionSpec.builder("--resume").build());
    CommandLine root = new CommandLine(CommandSpec.create().addSubcommand("change", command));
    Path file = Files.writeString(folder.resolve("a.conf"), line);

    List<String> words = ConfigFile.expand(root, List.of("change", given, "--config=" + file));

    assertThat(String.join(" ", words.subList(1, words.size() - 2))).isEqualTo(flags);
  }
}
