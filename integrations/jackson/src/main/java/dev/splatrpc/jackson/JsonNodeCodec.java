package dev.splatrpc.jackson;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;

/**
 * The codec of Jackson 2's {@code JsonNode}. Fractions are read as decimals, so that no digit is
 * lost.
 */
public final class JsonNodeCodec extends JacksonCodec<JsonNode> {
  /** For generated code. */
  public JsonNodeCodec() {
    super(
        JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build(),
        JsonNode.class);
  }
}
