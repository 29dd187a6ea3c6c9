package org.adaptiveot.ml;

import java.io.Serializable;
import org.adaptiveot.jobs.transport.Choice;
import org.adaptiveot.jobs.transport.Choices;
import org.adaptiveot.jobs.transport.Mapping;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import scala.Function1;

/** Turns the solver's choices into Params, and the Params' values back into choices. */
final class ChoiceParams {
  /** Throws in place of answering false, since that message can say what would be valid. */
  private record Validator<T>(Choice choice) implements Function1<T, Object>, Serializable {
    @Override
    public Object apply(T value) {
      Choices.NONE.with(choice, String.valueOf(value));
      return true;
    }
  }

  private ChoiceParams() {}

  static Param<String> text(Params owner, Choice choice) {
    return new Param<>(owner, choice.paramName(), doc(choice), new Validator<>(choice));
  }

  static BooleanParam flag(Params owner, Choice choice) {
    return new BooleanParam(owner, choice.paramName(), doc(choice));
  }

  static IntParam whole(Params owner, Choice choice) {
    return new IntParam(owner, choice.paramName(), doc(choice), new Validator<>(choice));
  }

  static LongParam wide(Params owner, Choice choice) {
    return new LongParam(owner, choice.paramName(), doc(choice), new Validator<>(choice));
  }

  static DoubleParam real(Params owner, Choice choice) {
    return new DoubleParam(owner, choice.paramName(), doc(choice), new Validator<>(choice));
  }

  /** Call it once the owner has its uid. */
  static void setDefaults(AdaptiveTransportParams owner) {
    owner.setDefault(owner.inputCol(), "features");
    owner.setDefault(owner.keptCol(), Mapping.KEPT);
    owner.setDefault(owner.handleInvalid(), "error");
    owner.setDefault(owner.inverse(), false);
    owner.setDefault(owner.time(), Mapping.WHOLE_WAY);
    for (Choice choice : Choice.values()) {
      owner.setDefault(owner.getParam(choice.paramName()), choice.fallback());
    }
  }

  static Choices choices(Params owner) {
    Choices choices = Choices.NONE;
    for (Choice choice : Choice.values()) {
      Param<Object> param = owner.getParam(choice.paramName());
      if (owner.isSet(param)) {
        choices = choices.with(choice, String.valueOf(owner.getOrDefault(param)));
      }
    }
    return choices;
  }

  private static String doc(Choice choice) {
    return (choice.isPapers() ? "For the preset paper. " : "") + choice.description();
  }
}
