package org.adaptiveot.jobs.transport;

import static org.adaptiveot.solver.paper.PaperSettings.DEFAULTS;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.adaptiveot.core.InputException;
import org.adaptiveot.solver.Cost;
import org.adaptiveot.solver.Settings;

/**
 * What a user may choose about a fit. The command line's flags, the {@code spark.ml} Params and the
 * library's options all take their names, defaults and descriptions from here.
 */
public enum Choice {
  PRESET(
      Settings.DEFAULTS.preset(),
      "The solver: the one that needs no tuning, or the paper's algorithm as published"),
  COST(Cost.SQUARE, "The cost of a move: " + Cost.SYNTAX),
  SEED(Settings.DEFAULTS.seed(), "The same seed and input give the same model"),
  PARTIAL(
      Settings.DEFAULTS.partial(),
      "Leave out of the fit the mass that has no counterpart, such as outliers or a mode that only one sample has"),
  STRAYS(
      Settings.DEFAULTS.strays(),
      "The share of each sample that a partial map leaves out. With 0 it is found from the data"),
  LAYERS(DEFAULTS.layers(), "The number of local maps"),
  GAUSSIANS(
      DEFAULTS.gaussians(),
      "The Gaussians in each layer. With 0, which either preset takes, the map is affine"),
  FAMILY(DEFAULTS.family(), "The shape of the Gaussians"),
  LAMBDA(DEFAULTS.lambda(), "The strength of the penalties"),
  EPSILON(
      DEFAULTS.epsilon(),
      "The moved source's share of the mixture, and the finest scale over the data's radius"),
  SWEEPS(DEFAULTS.sweeps(), "The most forward and backward sweeps"),
  STEPS(DEFAULTS.steps(), "The most steps of one local game"),
  START(DEFAULTS.start(), "Where the inner nodes lie before the first sweep"),
  FIRST_ADVERSARY(DEFAULTS.firstAdversary(), "Where the adversary starts in each local game"),
  OBJECTIVE(DEFAULTS.objective(), "The form of the adversary's bound on the KL divergence"),
  UPDATE(DEFAULTS.update(), "How the players choose a step"),
  SCHEDULE(DEFAULTS.schedule(), "How the local maps of a sweep are solved");

  @SuppressWarnings("ImmutableEnumChecker") // a number, a truth value, an enum or a Cost
  private final Object usual;

  private final String meaning;

  Choice(Object usual, String meaning) {
    this.usual = usual;
    this.meaning = meaning;
  }

  /** The choice with this flag or Param name. */
  public static Choice named(String name) {
    return Arrays.stream(values())
        .filter(choice -> choice.key().equals(name) || choice.paramName().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "There is no option '%s'. The options are %s."
                        .formatted(name, Arrays.stream(values()).map(Choice::paramName).toList())));
  }

  /** "first-adversary". */
  public String key() {
    return text(this);
  }

  /** "firstAdversary". */
  public String paramName() {
    return Pattern.compile("-(.)")
        .matcher(key())
        .replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT));
  }

  /** Whether only the paper's algorithm heeds it. */
  public boolean isPapers() {
    return compareTo(LAYERS) >= 0;
  }

  /** The default: a number, a truth value, or else text. */
  public Object fallback() {
    return usual instanceof Number || usual instanceof Boolean ? usual : text(usual);
  }

  /** A sentence, with the values to choose from. */
  public String description() {
    return meaning + (usual instanceof Enum<?> ? " (" + String.join(", ", words()) + ")." : ".");
  }

  Object usual() {
    return usual;
  }

  /** The value that a user's text stands for, of the same class as the default. */
  Object parse(String given) {
    String word = given.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    if (usual instanceof Cost) {
      return Cost.parse(word);
    }
    if (usual instanceof Boolean) {
      if (!word.matches("true|false")) {
        throw refusal(given, "true or false");
      }
      return Boolean.valueOf(word);
    }
    if (usual instanceof Enum<?> kind) {
      if (!words().contains(word)) {
        throw refusal(given, "one of " + String.join(", ", words()));
      }
      return kind.getDeclaringClass().getEnumConstants()[words().indexOf(word)];
    }
    try {
      if (usual instanceof Double) {
        return Double.valueOf(word);
      }
      return usual instanceof Long ? (Object) Long.valueOf(word) : (Object) Integer.valueOf(word);
    } catch (NumberFormatException e) {
      throw refusal(given, usual instanceof Double ? "a number" : "a whole number");
    }
  }

  /** A value as a user writes it. */
  static String text(Object value) {
    return value instanceof Enum<?> constant
        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
        : value.toString();
  }

  private List<String> words() {
    return Arrays.stream(((Enum<?>) usual).getDeclaringClass().getEnumConstants())
        .map(Choice::text)
        .toList();
  }

  private InputException refusal(String given, String wanted) {
    return new InputException(
        "The setting %s must be %s, not '%s'.".formatted(key(), wanted, given));
  }
}
