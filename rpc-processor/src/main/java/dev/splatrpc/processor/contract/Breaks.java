package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds what would break the callers of one version of a method, against a server of another. */
final class Breaks {
  /** Which end is taken to have the newer version. */
  enum Order {
    /** The callers are the older ones, so some of them may still send an alias. */
    SERVERS_FIRST,
    /** The callers are the newer ones, so they count on the server to read all that they send. */
    CALLERS_FIRST
  }

  /**
   * One breaking change.
   *
   * @param parameter the wire name of today's parameter that is at fault, or empty for the method
   */
  record Break(String parameter, String found, String fix) {}

  private final List<Break> breaks = new ArrayList<>();
  private final Call sent;
  private final Call served;
  private final Compatibility arguments;
  private final Compatibility answers;

  private final Order order;

  private Breaks(
      Outline callers, Call sent, Outline server, Call served, boolean format1, Order order) {
    this.sent = sent;
    this.served = served;
    this.order = order;
    arguments = new Compatibility(callers, server, Direction.SENT, format1, order);
    answers = new Compatibility(server, callers, Direction.RECEIVED, format1, order);
  }

  /** Takes the outline of each end, a method of each, and whether the stored end is in format 1. */
  static List<Break> between(
      Outline callers, Call sent, Outline server, Call served, boolean format1, Order order) {
    Breaks method = new Breaks(callers, sent, server, served, format1, order);
    method.checkAliases("", sent.options().aliases(), served.names());
    method.checkParams();
    method.checkExtras();
    method.checkAnswers();
    return method.breaks;
  }

  private void checkAliases(String parameter, List<String> aliases, List<String> known) {
    for (String alias : aliases) {
      if (order == Order.SERVERS_FIRST && !known.contains(alias)) {
        add(parameter, "the alias '" + alias + "' is gone", "Put it back");
      }
    }
  }

  private void checkParams() {
    List<Call.Parameter> before = sent.listedParams();
    List<Call.Parameter> after = served.listedParams();
    List<String> oldNames = before.stream().map(Call.Parameter::name).toList();
    // A renamed parameter is listed under its alias, because that is the name that the callers
    // send.
    List<String> names =
        after.stream()
            .map(
                param ->
                    param.names().stream()
                        .filter(oldNames::contains)
                        .findFirst()
                        .orElse(param.name()))
            .toList();
    List<Call.Parameter> added = new ArrayList<>(after);
    added.removeIf(param -> param.names().stream().anyMatch(oldNames::contains));
    for (int i = 0; i < before.size(); i++) {
      String name = oldNames.get(i);
      int at = names.indexOf(name);
      if (at >= 0) {
        checkParam(before.get(i), after.get(at), i == at || !names.containsAll(oldNames));
      } else if (served.form().equals("whole") && sent.form().equals("whole")) {
        checkParam(before.get(i), added.remove(0), true);
      } else if (i < after.size() && added.remove(after.get(i))) {
        add(
            names.get(i),
            "the parameter '" + name + "' is now '" + names.get(i) + "'",
            "Keep the wire name with @RpcName(\"" + name + "\") or @RpcAlias");
      } else {
        add("", "the parameter '" + name + "' is gone", "Put it back");
      }
    }
    for (Call.Parameter param : added) {
      if (param.isRequired()) {
        String found = "the new parameter '" + param.name() + "' is required";
        add(param.name(), found, "Give it a @Default, or make it an Optional");
      }
    }
  }

  private void checkParam(Call.Parameter before, Call.Parameter after, boolean inPlace) {
    String name = after.name();
    checkAliases(name, before.aliases(), after.names());
    boolean byName = before.kind() == Param.Kind.KEYWORD_ONLY;
    boolean keepsKind =
        before.kind() == after.kind() || (byName && after.kind() == Param.Kind.POSITIONAL);
    if (!keepsKind || (!inPlace && !byName)) {
      add(
          name,
          "the parameter '" + name + "' has changed position",
          "Put it back, and add new parameters last or keyword-only");
    } else if (after.isRequired() && !before.isRequired()) {
      add(name, "the parameter '" + name + "' is now required", "Put its default back");
    } else {
      String path = name + (after.kind() == Param.Kind.VARIADIC || after.isStream() ? "[]" : "");
      add(
          name,
          before.isStream() == after.isStream()
              ? arguments.misfit(path, before.shape(), after.shape())
              : Optional.of(name + " changes type"));
    }
  }

  private void checkExtras() {
    if (sent.kwargs().isPresent() && served.kwargs().isPresent()) {
      add(
          "",
          arguments.misfit(
              "the keyword map", sent.kwargs().get().shape(), served.kwargs().get().shape()));
    } else if (takesUnknown(sent) && !takesUnknown(served)) {
      add("", "unknown names are no longer taken", "Put @Kwargs or ignoreUnknown back");
    } else if (sent.kwargs().isPresent() && order == Order.CALLERS_FIRST) {
      add("", "the keyword map would be dropped", "Put @Kwargs back");
    }
    if (!sent.form().equals(served.form())) {
      add("", "the form of params has changed", "Put it back");
    }
    if (!served.options().exactlyOne().stream()
        .map(this::withAliases)
        .allMatch(group -> sent.options().exactlyOne().stream().anyMatch(group::containsAll))) {
      add("", "@ExactlyOne is new or narrower", "Put it back");
    }
  }

  private List<String> withAliases(List<String> group) {
    return served.params().stream()
        .filter(param -> group.contains(param.name()))
        .flatMap(param -> param.names().stream())
        .toList();
  }

  private static boolean takesUnknown(Call call) {
    return call.kwargs().isPresent() || call.options().ignoreUnknown();
  }

  private void checkAnswers() {
    Shape expected = sent.result();
    if (expected != null && !expected.equals(Shape.Plain.NULL)) {
      add(
          "",
          served.result() != null && sent.returnsStream() == served.returnsStream()
              ? answers.misfit("the result", served.result(), expected)
              : Optional.of("the result changes type"));
    }
    for (Call.Failure error : sent.errors()) {
      String path = "the data of error " + error.code();
      served.errors().stream()
          .filter(other -> other.code() == error.code())
          .forEach(other -> add("", answers.misfit(path, other.data(), error.data())));
    }
  }

  private void add(String parameter, Optional<String> misfit) {
    misfit.ifPresent(found -> add(parameter, found, "Put the old form back, or add a new method"));
  }

  private void add(String parameter, String found, String fix) {
    breaks.add(new Break(parameter, found, fix));
  }
}
