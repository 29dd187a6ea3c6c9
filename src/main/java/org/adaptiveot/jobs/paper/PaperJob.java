package org.adaptiveot.jobs.paper;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adaptiveot.core.Progress;
import org.adaptiveot.core.Threads;
import org.adaptiveot.report.Page;
import org.adaptiveot.sources.Output;
import org.adaptiveot.sources.Storage;

/**
 * Reruns the paper's experiments into one page.
 *
 * @param seeds how many each figure in the tables is the median of
 */
public record PaperJob(int seeds, Storage storage, Progress progress) {
  public static final String PAGE = "report.html";
  public static final int SEEDS = 5;

  /** Writes the page, and returns the squared errors on the paper's convergence test. */
  public List<Page.Fact> run(String folder, Output.Policy policy) {
    try (Output output = Output.at(storage, folder, policy, List.of())) {
      output.begin(Map.of("command", "paper"));
      progress.stage("Transporting the examples");
      TwoPlayers players = new TwoPlayers();
      List<Example.Outcome> examples = onAllCores(Example.ALL, Example::run);
      progress.stage("Filling the convergence tables");
      List<KnownMap> cases = Convergence.cases();
      List<KnownMap.Outcome> outcomes = onAllCores(cases, known -> known.run(seeds));
      Convergence convergence =
          new Convergence(
              IntStream.range(0, cases.size())
                  .boxed()
                  .collect(Collectors.toMap(cases::get, outcomes::get)));

      Page page =
          new Page("The paper's experiments")
              .paragraph(
                  "Section 4 of Essid, Laefer and Tabak, Adaptive Optimal Transport"
                      + " (arXiv:1807.00393), rerun on seeded samples. First, the mean squared error"
                      + " on its convergence test with 500 paired points and 10 layers, as the"
                      + " median of "
                      + seeds
                      + " seeds:")
              .facts(convergence.headline());
      players.addTo(page);
      examples.forEach(example -> example.addTo(page));
      convergence.addTo(page);
      output.result().writeText(PAGE, page.html());
      output.commit();
      return convergence.headline();
    }
  }

  private <T, R> List<R> onAllCores(List<T> tasks, Function<T, R> work) {
    return Threads.map(tasks, Integer.MAX_VALUE, work, progress::done);
  }
}
