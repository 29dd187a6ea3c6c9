package org.adaptiveot.jobs.transport.model;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.util.List;
import org.adaptiveot.game.Layer;
import org.adaptiveot.game.Potential;
import org.adaptiveot.game.PowerLayer;
import org.adaptiveot.solver.map.Affine;
import org.adaptiveot.solver.map.ConvexLayer;
import org.adaptiveot.solver.map.ConvexTerm;
import org.adaptiveot.solver.map.Rearrangement;
import org.adaptiveot.solver.map.SoftMaximaLayer;
import org.adaptiveot.solver.map.TransportMap;
import org.adaptiveot.solver.paper.Sweeps;

/**
 * Records as JSON, with their components in snake case. A layer or a term in a list is wrapped in
 * its kind: {@code {"affine": {...}}}. No text can name a class that is not listed here.
 */
final class Json {
  static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .addMixIn(TransportMap.class, Layers.class)
          .addMixIn(Sweeps.class, Layers.class)
          .addMixIn(ConvexLayer.class, Terms.class);

  private Json() {}

  static String text(JsonNode tree) {
    return tree.toPrettyString() + "\n";
  }

  interface Layers {
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
    @JsonSubTypes({
      @JsonSubTypes.Type(name = "affine", value = Affine.class),
      @JsonSubTypes.Type(name = "convex_layer", value = ConvexLayer.class),
      @JsonSubTypes.Type(name = "soft_maxima_layer", value = SoftMaximaLayer.class),
      @JsonSubTypes.Type(name = "rearrangement", value = Rearrangement.class),
      @JsonSubTypes.Type(name = "potential", value = Potential.class),
      @JsonSubTypes.Type(name = "power_layer", value = PowerLayer.class)
    })
    List<Layer> layers();
  }

  interface Terms {
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
    @JsonSubTypes({
      @JsonSubTypes.Type(name = "soft_maximum", value = ConvexTerm.SoftMaximum.class),
      @JsonSubTypes.Type(name = "cone", value = ConvexTerm.Cone.class),
      @JsonSubTypes.Type(name = "rim", value = ConvexTerm.Rim.class)
    })
    List<ConvexTerm> terms();
  }
}
