package dev.splatrpc.jackson;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.util.Date;
import java.util.Random;

/** Makes random JSON that a mapper reads as some class. */
record RandomJson(ObjectMapper mapper, Random random) {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final int DEEPEST = 3;

  JsonNode of(JavaType type, int depth) {
    Class<?> raw = type.getRawClass();
    if (type.isEnumType()) {
      return mapper.valueToTree(
          raw.getEnumConstants()[random.nextInt(raw.getEnumConstants().length)]);
    } else if (type.isMapLikeType()) {
      return NODES.objectNode().set("key", of(type.getContentType(), depth));
    } else if (type.isContainerType()) {
      return NODES.arrayNode().add(of(type.getContentType(), depth));
    } else if (raw == Boolean.class || raw == boolean.class) {
      return NODES.booleanNode(random.nextBoolean());
    } else if (raw.isPrimitive()
        || Number.class.isAssignableFrom(raw)
        || JsonNode.class.isAssignableFrom(raw)) {
      // These fit as an offset or a length in any text, and to Telegram a date of 0 is a type tag.
      return NODES.numberNode(1 + random.nextInt(3));
    } else if (raw == Date.class) {
      return NODES.textNode(Instant.ofEpochSecond(86_400L * random.nextInt(20_000)).toString());
    }
    return raw.getName().startsWith("java.")
        ? NODES.textNode("text " + random.nextInt(100))
        : object(type, depth);
  }

  private JsonNode object(JavaType type, int depth) {
    ObjectNode object = NODES.objectNode();
    JsonSubTypes subtypes = type.getRawClass().getDeclaredAnnotation(JsonSubTypes.class);
    JavaType made = type;
    if (subtypes != null) {
      JsonSubTypes.Type chosen = subtypes.value()[random.nextInt(subtypes.value().length)];
      made = mapper.constructType(chosen.value());
      object.put(type.getRawClass().getAnnotation(JsonTypeInfo.class).property(), chosen.name());
    }
    for (BeanPropertyDefinition property :
        mapper.getDeserializationConfig().introspect(made).findProperties()) {
      boolean plain =
          property.getRawPrimaryType().isPrimitive()
              || property.getRawPrimaryType().getName().startsWith("java.lang.");
      if (!object.has(property.getName())
          && (plain || (depth < DEEPEST && random.nextInt(depth + 1) == 0))) {
        JsonNode value = of(property.getPrimaryType(), depth + 1);
        if (isReadable(property.getPrimaryType(), value)) {
          object.set(property.getName(), value);
        }
      }
    }
    return object;
  }

  /** A class may refuse what its members' types allow. */
  private boolean isReadable(JavaType type, JsonNode value) {
    try {
      return mapper.readerFor(type).readValue(value) != null;
    } catch (IOException | IllegalArgumentException refused) {
      return false;
    }
  }
}
