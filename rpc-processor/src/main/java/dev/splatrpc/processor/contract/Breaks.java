package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.json.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Finds the changes to one method that would break its callers. */
public final class Breaks {
  /**
   * One breaking change.
   *
   * @param parameter the wire name of today's parameter that is at fault, or empty for the method
   */
  public record Break(String parameter, String found, String fix) {}

  private final List<Break> breaks = new ArrayList<>();
  private final Map<String, Object> old;
  private final Map<String, Object> now;
  private final Schemas inbound;
  private final Schemas outbound;

  private Breaks(
      Contract before, Map<String, Object> old, Contract after, Map<String, Object> now) {
    this.old = old;
    this.now = now;
    // Format 1 does not list the required members of a value that is unwrapped.
    inbound = new Schemas(before.schemas(), after.schemas(), "readOnly", !Contract.isFormat1(old));
    outbound = new Schemas(after.schemas(), before.schemas(), "writeOnly", false);
  }

  /** Takes the {@link Contract#essence} of each side, and a method of each. */
  public static List<Break> between(
      Contract before, Map<String, Object> old, Contract after, Map<String, Object> now) {
    Breaks method = new Breaks(before, old, after, now);
    method.checkParams();
    method.checkExtras();
    method.checkAnswers();
    return method.breaks;
  }

  private static List<Map<String, Object>> params(Map<String, Object> method) {
    return Json.asList(method.get("params")).stream().map(Json::asMap).toList();
  }

  private static List<String> names(List<Map<String, Object>> params) {
    return params.stream().map(param -> String.valueOf(param.get("name"))).toList();
  }

  private void checkParams() {
    List<Map<String, Object>> before = params(old);
    List<Map<String, Object>> after = params(now);
    List<String> added = new ArrayList<>(names(after));
    added.removeAll(names(before));
    boolean removed = !names(after).containsAll(names(before));
    for (int i = 0; i < before.size(); i++) {
      String name = names(before).get(i);
      int at = names(after).indexOf(name);
      if (at >= 0) {
        checkParam(name, before.get(i), after.get(at), i == at || removed);
      } else if (now.containsKey("x-whole-params") && old.containsKey("x-whole-params")) {
        checkParam(added.remove(0), before.get(i), after.get(i), true);
      } else if (i < after.size() && added.remove(names(after).get(i))) {
        breaks.add(
            new Break(
                names(after).get(i),
                "the parameter '" + name + "' is now '" + names(after).get(i) + "'",
                "Keep the wire name with @RpcName(\"" + name + "\")"));
      } else {
        breaks.add(new Break("", "the parameter '" + name + "' is gone", "Put it back"));
      }
    }
    for (String name : added) {
      if (isRequired(after.get(names(after).indexOf(name)))) {
        breaks.add(
            new Break(
                name,
                "the new parameter '" + name + "' is required",
                "Give it a @Default, or make it an Optional"));
      }
    }
  }

  private void checkParam(
      String name, Map<String, Object> before, Map<String, Object> after, boolean inPlace) {
    Object kind = before.get("x-kind");
    boolean keepsKind =
        Objects.equals(kind, after.get("x-kind"))
            || ("keyword-only".equals(kind) && "positional".equals(after.get("x-kind")));
    if (!keepsKind || (!inPlace && !"keyword-only".equals(kind))) {
      breaks.add(
          new Break(
              name,
              "the parameter '" + name + "' has changed position",
              "Put it back, and add new parameters last or keyword-only"));
    } else if (isRequired(after) && !isRequired(before)) {
      breaks.add(
          new Break(name, "the parameter '" + name + "' is now required", "Put its default back"));
    } else {
      add(name, inbound.misfit(name, before.get("schema"), after.get("schema")));
    }
  }

  private static boolean isRequired(Map<String, Object> param) {
    return Objects.equals(param.get("required"), true);
  }

  private void checkExtras() {
    if (old.containsKey("x-kwargs") && now.containsKey("x-kwargs")) {
      add(
          "",
          inbound.misfit(
              "the keyword map",
              Json.asMap(old.get("x-kwargs")).get("schema"),
              Json.asMap(now.get("x-kwargs")).get("schema")));
    } else if (takesUnknown(old) && !takesUnknown(now)) {
      breaks.add(
          new Break("", "unknown names are no longer taken", "Put @Kwargs or ignoreUnknown back"));
    }
    if (old.containsKey("x-whole-params") != now.containsKey("x-whole-params")) {
      breaks.add(new Break("", "the form of params has changed", "Put it back"));
    }
    boolean widened =
        Json.asList(now.get("x-exactly-one")).stream()
            .allMatch(
                group ->
                    Json.asList(old.get("x-exactly-one")).stream()
                        .anyMatch(known -> Json.asList(group).containsAll(Json.asList(known))));
    if (!widened) {
      breaks.add(new Break("", "@ExactlyOne is new or narrower", "Put it back"));
    }
  }

  private static boolean takesUnknown(Map<String, Object> method) {
    return method.containsKey("x-kwargs") || method.containsKey("x-ignore-unknown");
  }

  private void checkAnswers() {
    Object expected = Json.asMap(old.get("result")).get("schema");
    if (expected != null && !"null".equals(Json.asMap(expected).get("type"))) {
      add("", outbound.misfit("the result", Json.asMap(now.get("result")).get("schema"), expected));
    }
    for (Object error : Json.asList(old.get("errors"))) {
      String code = String.valueOf(Json.asMap(error).get("code"));
      Json.asList(now.get("errors")).stream()
          .map(Json::asMap)
          .filter(other -> code.equals(String.valueOf(other.get("code"))))
          .forEach(
              other ->
                  add(
                      "",
                      outbound.misfit(
                          "the data of error " + code,
                          other.get("data"),
                          Json.asMap(error).get("data"))));
    }
  }

  private void add(String parameter, Optional<String> misfit) {
    misfit.ifPresent(
        found ->
            breaks.add(new Break(parameter, found, "Put the old form back, or add a new method")));
  }
}
