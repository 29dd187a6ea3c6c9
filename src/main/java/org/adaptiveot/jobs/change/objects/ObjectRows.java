package org.adaptiveot.jobs.change.objects;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.adaptiveot.core.InputException;
import org.adaptiveot.sources.Folder;
import org.adaptiveot.sources.Storage;

/** The features of objects.geojson, read back. */
public final class ObjectRows {
  static final ObjectMapper JSON = new ObjectMapper();

  private ObjectRows() {}

  /** What a function makes of each of the first so many features. */
  public static <T> List<T> read(Folder result, int most, Function<JsonNode, T> row) {
    List<T> rows = new ArrayList<>();
    try (InputStream in = result.open(GeoJson.NAME);
        JsonParser parser = JSON.createParser(in)) {
      parser.nextToken();
      while (parser.nextToken() == JsonToken.FIELD_NAME && !parser.getText().equals("features")) {
        parser.nextToken();
        parser.skipChildren();
      }
      parser.nextToken();
      while (rows.size() < most && parser.nextToken() == JsonToken.START_OBJECT) {
        rows.add(row.apply(JSON.readTree(parser)));
      }
    } catch (IOException e) {
      throw new InputException(
          Storage.shown(result.path(GeoJson.NAME)) + " is damaged. Run again.", e);
    }
    return rows;
  }

  /** A feature's id and properties. */
  public static ObjectNode flat(JsonNode feature) {
    ObjectNode row = JSON.createObjectNode().set("id", feature.get("id"));
    return row.setAll((ObjectNode) feature.get("properties"));
  }
}
