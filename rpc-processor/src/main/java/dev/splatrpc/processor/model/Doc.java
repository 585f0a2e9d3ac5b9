package dev.splatrpc.processor.model;

import java.util.Map;

/**
 * A Javadoc comment, still in Javadoc's markup. Its parts are empty if they are missing.
 *
 * @param params by Java name
 * @param thrown by the simple name of the exception
 */
public record Doc(
    String description,
    Map<String, String> params,
    String returns,
    Map<String, String> thrown,
    boolean deprecated,
    String deprecation) {
  public static final Doc NONE = new Doc("", Map.of(), "", Map.of(), false, "");

  public Doc with(String text) {
    return new Doc(text, params, returns, thrown, deprecated, deprecation);
  }

  public String param(String name) {
    return params.getOrDefault(name, "");
  }
}
