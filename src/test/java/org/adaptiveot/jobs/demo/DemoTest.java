package org.adaptiveot.jobs.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.adaptiveot.testing.Aot;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoTest {
  /** The numbers of one row: those planted, and then as many that were found. */
  private static double[] numbers(Aot run, String row) {
    String line = run.out().lines().filter(one -> one.startsWith(row)).findFirst().orElseThrow();
    return Pattern.compile("-?[0-9.]+")
        .matcher(line)
        .results()
        .mapToDouble(number -> Double.parseDouble(number.group()))
        .toArray();
  }

  @Test
  void findsWhatWasPlantedAndRunsAgainInTheSameFolder(@TempDir Path folder) {
    Aot first = Aot.run("demo", "--out", folder);
    assertThat(first.status()).as(first.err()).isZero();
    for (String row :
        new String[] {
          "Offset", "Landslide", "Demolished house", "New house", "Displaced boulder", "Objects"
        }) {
      double[] numbers = numbers(first, row);
      int half = numbers.length / 2;
      assertThat(half).isPositive();
      assertThat(first.out()).doesNotContain("nothing");
      for (int k = 0; k < half; k++) {
        assertThat(numbers[half + k]).as(row).isCloseTo(numbers[k], withinPercentage(15));
      }
    }
    assertThat(Aot.run("demo", "--out", folder).out()).isEqualTo(first.out());
    assertThat(folder.resolve("report.html")).isNotEmptyFile();
    assertThat(folder.resolve("_SUCCESS")).exists();
  }
}
