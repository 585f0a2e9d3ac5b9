package dev.splatrpc.processor.differential;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import com.google.gson.Gson;
import java.io.IOException;

/** A real library, whose JSON a mapping has to equal. */
enum Oracle {
  JACKSON_2("JACKSON") {
    @Override
    String write(Class<?> type, Object value) throws IOException {
      return TWO.writerFor(type).writeValueAsString(value);
    }

    @Override
    Object read(Class<?> type, String json) throws IOException {
      return TWO.readValue(json, type);
    }
  },
  JACKSON_3("JACKSON") {
    @Override
    String write(Class<?> type, Object value) {
      return THREE.writerFor(type).writeValueAsString(value);
    }

    @Override
    Object read(Class<?> type, String json) {
      return THREE.readValue(json, type);
    }
  },
  GSON("GSON") {
    @Override
    String write(Class<?> type, Object value) {
      return new Gson().toJson(value, type);
    }

    @Override
    Object read(Class<?> type, String json) {
      return new Gson().fromJson(json, type);
    }
  };

  private static final ObjectMapper TWO =
      new ObjectMapper()
          .registerModules(new JavaTimeModule(), new Jdk8Module())
          .disable(
              SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
              SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);
  private static final tools.jackson.databind.ObjectMapper THREE =
      new tools.jackson.databind.ObjectMapper();

  final String mapping;

  Oracle(String mapping) {
    this.mapping = mapping;
  }

  abstract String write(Class<?> type, Object value) throws IOException;

  abstract Object read(Class<?> type, String json) throws IOException;

  /** Returns whether the library failed because it cannot use the class, whatever the input. */
  static boolean gaveUp(Exception failure) {
    return failure instanceof InvalidDefinitionException
        || failure instanceof tools.jackson.databind.exc.InvalidDefinitionException
        || String.valueOf(failure.getMessage())
            .matches(
                "(?s)(Conflicting|Multiple fields).*|.*although at least one Creator exists.*");
  }
}
