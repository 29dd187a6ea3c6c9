package org.adaptiveot.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.adaptiveot.testing.Aot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ArgumentsTest {
  @TempDir Path folder;

  static Stream<String> commands() {
    return Main.parser("").getSubcommands().keySet().stream();
  }

  private List<String> expand(String text, String encoding, String... more) throws IOException {
    Path file = Files.write(folder.resolve("site.conf"), text.getBytes(Charset.forName(encoding)));
    List<String> given =
        Stream.concat(Stream.of("change", "--config=" + file), Stream.of(more)).toList();
    return ConfigFile.expand(Main.parser(""), given).stream()
        .filter(word -> !word.startsWith("--config"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("commands")
  void everyCommandsHelpHasAnExample(String command) {
    Aot help = Aot.run(command, "--help");
    assertThat(help.status()).isZero();
    assertThat(help.out()).contains("Example", "aot " + command);
  }

  @ParameterizedTest
  @CsvSource({
    "change --befor a --after b --out c, Did you mean --before?",
    "change --before a --after b --out c --maxshift=3, Did you mean --max-shift?",
    "chnage, Did you mean change?",
    "change --before a --after b, --out",
  })
  void aSlipGetsAHintAndStatusTwo(String line, String hint) {
    Aot run = Aot.run((Object[]) line.split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(hint).hasLineCount(2);
  }

  @Test
  void theCompletionScriptKnowsTheFlags() {
    assertThat(Aot.run("completion").out()).contains("complete -F", "--max-shift");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aSettingsFileGivesFlagsHoweverItWasSaved(String encoding) throws IOException {
    String text =
        "\ufeff# a site\r\n\r\nMax_Shift = 5 # metres\r\nalign=TRUE\r\nresume = false\r\nbefore = \"C:\\é #1\"\r\nout = a#b\r\n";
    assertThat(expand(text, encoding))
        .containsExactly("change", "--max-shift=5", "--align", "--before=C:\\é #1", "--out=a#b");
  }

  @Test
  void theCommandLineWinsOverTheFile() throws IOException {
    assertThat(expand("max-shift = 5", "UTF-8", "--max-shift", "2"))
        .containsExactly("change", "--max-shift", "2");
  }

  @Test
  void aFaultInASettingsFileIsNamedWithItsLine() {
    assertThatThrownBy(() -> expand("\nmax-shfit = 5", "UTF-8"))
        .hasMessageContainingAll("site.conf, line 2", "Did you mean max-shift?");
    assertThatThrownBy(() -> expand("", "UTF-8")).hasMessageContaining("site.conf is empty");
    assertThatThrownBy(() -> expand("align = maybe", "UTF-8"))
        .hasMessageContaining("true or false");
    assertThatThrownBy(() -> expand("out = é", "windows-1252"))
        .hasMessageContaining("Save the file as UTF-8");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jobs/airborne.conf", "jobs/glacier.conf"})
  void theExampleSettingsParse(String file) {
    CommandLine root = Main.parser("");
    List<String> flags =
        ConfigFile.expand(
            root, List.of("change", "--before=a", "--after=b", "--out=c", "--config", file));
    assertThat(
            root.parseArgs(flags.toArray(String[]::new))
                .subcommand()
                .hasMatchedOption("--max-shift"))
        .isTrue();
  }
}
