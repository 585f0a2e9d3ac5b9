package dev.splatrpc.processor.contract;

import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the changes to one method that would break its callers. */
final class Breaks {
  /**
   * One breaking change.
   *
   * @param parameter the wire name of today's parameter that is at fault, or empty for the method
   */
  record Break(String parameter, String found, String fix) {}

  private final List<Break> breaks = new ArrayList<>();
  private final Call old;
  private final Call now;
  private final Compatibility arguments;
  private final Compatibility answers;

  private Breaks(Outline before, Call old, Outline after, Call now, boolean format1) {
    this.old = old;
    this.now = now;
    arguments = new Compatibility(before, after, Direction.SENT, format1);
    answers = new Compatibility(after, before, Direction.RECEIVED, format1);
  }

  /**
   * Takes the outline of each side, a method of each, and whether the stored side is in format 1.
   */
  static List<Break> between(Outline before, Call old, Outline after, Call now, boolean format1) {
    Breaks method = new Breaks(before, old, after, now, format1);
    method.checkParams();
    method.checkExtras();
    method.checkAnswers();
    return method.breaks;
  }

  private void checkParams() {
    List<Call.Parameter> before = old.listedParams();
    List<Call.Parameter> after = now.listedParams();
    List<String> oldNames = before.stream().map(Call.Parameter::name).toList();
    List<String> names = after.stream().map(Call.Parameter::name).toList();
    List<Call.Parameter> added = new ArrayList<>(after);
    added.removeIf(param -> oldNames.contains(param.name()));
    for (int i = 0; i < before.size(); i++) {
      String name = oldNames.get(i);
      int at = names.indexOf(name);
      if (at >= 0) {
        checkParam(before.get(i), after.get(at), i == at || !names.containsAll(oldNames));
      } else if (now.form().equals("whole") && old.form().equals("whole")) {
        checkParam(before.get(i), added.remove(0), true);
      } else if (i < after.size() && added.remove(after.get(i))) {
        add(
            names.get(i),
            "the parameter '" + name + "' is now '" + names.get(i) + "'",
            "Keep the wire name with @RpcName(\"" + name + "\")");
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
    if (old.kwargs().isPresent() && now.kwargs().isPresent()) {
      add(
          "",
          arguments.misfit(
              "the keyword map", old.kwargs().get().shape(), now.kwargs().get().shape()));
    } else if (takesUnknown(old) && !takesUnknown(now)) {
      add("", "unknown names are no longer taken", "Put @Kwargs or ignoreUnknown back");
    }
    if (!old.form().equals(now.form())) {
      add("", "the form of params has changed", "Put it back");
    }
    if (!now.options().exactlyOne().stream()
        .allMatch(group -> old.options().exactlyOne().stream().anyMatch(group::containsAll))) {
      add("", "@ExactlyOne is new or narrower", "Put it back");
    }
  }

  private static boolean takesUnknown(Call call) {
    return call.kwargs().isPresent() || call.options().ignoreUnknown();
  }

  private void checkAnswers() {
    Shape expected = old.result();
    if (expected != null && !expected.equals(Shape.Plain.NULL)) {
      add(
          "",
          now.result() != null && old.returnsStream() == now.returnsStream()
              ? answers.misfit("the result", now.result(), expected)
              : Optional.of("the result changes type"));
    }
    for (Call.Failure error : old.errors()) {
      String path = "the data of error " + error.code();
      now.errors().stream()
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
