package dev.splatrpc.processor.clients.python;

import static dev.splatrpc.processor.clients.Text.quote;
import static dev.splatrpc.processor.clients.python.PythonNames.STEP;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.clients.Text;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.outline.Call;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the tables that tell the support how a service's types and methods travel. */
record PythonTables(Outline outline, PythonNames names) {
  String codecs() {
    return Text.join("\n", outline.declarations().values().stream().map(this::declaration));
  }

  String methods() {
    return Text.join("\n", outline.calls().stream().map(this::method));
  }

  private String declaration(Declaration declaration) {
    String type = names.type(declaration.name());
    if (declaration instanceof Declaration.Composite composite) {
      return entry(declaration, "_Record", record(type, composite));
    } else if (declaration instanceof Declaration.Enumeration enumeration) {
      Stream<String> fallback =
          enumeration.fallback().stream().map(constant -> names.constant(enumeration, constant));
      return entry(declaration, "_Enum", Stream.concat(Stream.of(type), fallback).toList());
    } else if (declaration instanceof Declaration.Union union) {
      return entry(
          declaration,
          "_Union",
          List.of(
              quote(union.tagging().word()),
              quote(union.tagMember()),
              lazily(union.cases().stream().map(this::option).toList())));
    }
    return entry(
        declaration,
        "_Alias",
        List.of("lambda: " + codec(((Declaration.Alias) declaration).shape())));
  }

  private String entry(Declaration declaration, String kind, List<String> arguments) {
    return Text.list(
        0,
        STEP,
        names.codec(declaration.name()) + ": " + kind + " = " + kind + "(",
        arguments,
        ")");
  }

  private static String lazily(List<String> items) {
    return Text.list(4, STEP, "lambda: [", items, "]");
  }

  private List<String> record(String type, Declaration.Composite composite) {
    Iterator<String> attributes = PythonNames.attributes(composite).iterator();
    List<String> members = new ArrayList<>();
    List<String> arguments = new ArrayList<>();
    for (Member member : composite.members()) {
      String code = member(member, attributes.next());
      if (member.others()) {
        arguments.add("others=lambda: " + code);
      } else {
        members.add(code);
      }
    }
    arguments.addAll(0, List.of(type, lazily(members)));
    return arguments;
  }

  private String member(Member member, String attribute) {
    String absent = member.whenAbsent();
    String atServer =
        member.isRequired() ? null : requireNonNullElse(member.defaultJson(), Member.UNSET);
    return call(
        "_Member",
        quote(member.name()),
        codec(member.shape()),
        attribute.equals(member.name()) ? "" : "attribute=" + quote(attribute),
        aliases(member.aliases()),
        member.sent() == null ? "sent=False" : "",
        member.received() == null ? "received=False" : "",
        absent == null ? "" : "absent=" + standIn(absent),
        member.others() || Objects.equals(absent, atServer) ? "" : "default=" + standIn(atServer));
  }

  private static String standIn(@Nullable String json) {
    return json == null ? "None" : json.equals(Member.UNSET) ? "UNSET" : quote(json);
  }

  private String option(Declaration.Case option) {
    return call(
        "_Case",
        names.codec(option.composite()),
        texts(option.tags()),
        option.ifUnknown() ? "if_unknown=True" : "",
        option.ifUntagged() ? "if_untagged=True" : "");
  }

  private String method(Call call) {
    Shape result = call.result();
    Iterator<String> variables = names.parameters(call).iterator();
    List<String> params =
        call.params().stream().map(param -> param(param, variables.next())).toList();
    Method.Options options = call.options();
    String deprecation = call.texts().deprecation();
    List<String> groups = options.exactlyOne().stream().map(PythonTables::texts).toList();
    List<String> errors = call.errors().stream().map(this::error).toList();
    BigDecimal seconds = BigDecimal.valueOf(call.options().timeoutMillis(), 3).stripTrailingZeros();
    Stream<String> arguments =
        Stream.of(
            quote(call.wireName()),
            Text.list(4, STEP, "[", params, "]"),
            result == null ? "None" : codec(result),
            errors.isEmpty() ? "" : Text.list(4, STEP, "errors=[", errors, "]"),
            call.form().equals("map") ? "" : "form=" + quote(call.form()),
            call.returnsStream() ? "stream=True" : "",
            seconds.signum() == 0 ? "" : "timeout=" + seconds.toPlainString(),
            deprecation == null ? "" : "deprecation=" + quote(deprecation),
            options.permission().isEmpty() ? "" : "permission=" + quote(options.permission()),
            groups.isEmpty() ? "" : "exactly_one=" + groups,
            aliases(options.aliases()),
            options.ignoreUnknown() ? "ignore_unknown=True" : "");
    String type = result == null ? "None" : new PythonTypes(outline, names).of(result, Set.of());
    return Text.list(
        0,
        STEP,
        names.method(call) + ": _Method[" + type + "] = _Method(",
        arguments.filter(each -> !each.isEmpty()).toList(),
        ")");
  }

  private String param(Call.Parameter param, String variable) {
    String from = param.defaultFrom();
    boolean hasDefault =
        param.role().equals("optional")
            && param.presence() == Call.Presence.DEFAULTED
            && from == null;
    return call(
        "_Param",
        quote(param.name()),
        codec(param.shape()),
        param.role().equals("required") ? "" : quote(param.role()),
        param.isStream() ? "stream=True" : "",
        param.deprecated() ? "deprecated=True" : "",
        aliases(param.aliases()),
        param.kind() == Param.Kind.KEYWORD_ONLY ? "keyword=" + quote(variable) : "",
        hasDefault ? "default=" + quote(requireNonNullElse(param.defaultJson(), "null")) : "",
        from == null ? "" : "default_from=" + quote(from));
  }

  private static String aliases(List<String> names) {
    return names.isEmpty() ? "" : "aliases=" + texts(names);
  }

  private static String texts(List<String> texts) {
    return texts.stream().map(Text::quote).collect(joining(", ", "[", "]"));
  }

  private String error(Call.Failure error) {
    String whole = error.wholeData() ? "whole_data=True" : "";
    return call("_Declared", String.valueOf(error.code()), names.codec(error.composite()), whole);
  }

  private String codec(Shape shape) {
    if (shape instanceof Shape.Plain plain) {
      String codec = "_" + PythonScalar.of(plain.scalar());
      return plain.mayBeInfinite() ? call("_NonFinite", codec) : codec;
    } else if (shape instanceof Shape.Ref ref) {
      return names.codec(ref.name());
    }
    String kind =
        shape instanceof Shape.OrNull
            ? "_Nullable"
            : shape instanceof Shape.ListOf
                ? "_List"
                : shape instanceof Shape.MapOf ? "_Dict" : "_TwoForms";
    return call(kind, shape.parts().stream().map(this::codec).toArray(String[]::new));
  }

  private static String call(String function, String... arguments) {
    return function + "(" + Text.join(", ", arguments) + ")";
  }
}
