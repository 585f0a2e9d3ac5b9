package dev.splatrpc.jackson;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.function.Supplier;

final class AppMapper implements Supplier<ObjectMapper> {
  @Override
  public ObjectMapper get() {
    return new ObjectMapper().findAndRegisterModules();
  }
}
