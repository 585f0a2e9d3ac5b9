package dev.splatrpc.processor.clients;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Markdown;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.write.TypeNames;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Turns the model of a service into its {@link Outline}. */
final class OutlineReader {
  private final Service service;
  private final Shapes shapes;
  private final Map<String, Declaration> declarations = new TreeMap<>();

  OutlineReader(Service service) {
    this.service = service;
    shapes = new Shapes(service, TypeNames.of(service));
  }

  Outline read() {
    List<Call> calls = service.methods().stream().map(this::call).toList();
    Set<String> errors =
        calls.stream()
            .flatMap(call -> call.errors().stream())
            .map(Call.Failure::composite)
            .collect(toSet());
    shapes
        .names()
        .forEach(
            (key, name) ->
                declarations.put(
                    name,
                    declare(
                        name,
                        requireNonNull(service.definitions().get(key)),
                        errors.contains(name))));
    Set<String> sent = Reach.of(declarations, calls.stream().flatMap(Call::sends), Shape::parts);
    Set<String> received =
        Reach.of(declarations, calls.stream().flatMap(Call::receives), Shape::parts);
    declarations.keySet().removeIf(name -> !sent.contains(name) && !received.contains(name));
    return new Outline(
        service.type().canonicalName(),
        String.join("", service.type().simpleNames()),
        textOf(service.doc()),
        calls,
        declarations,
        sent,
        received);
  }

  private Call call(Method method) {
    Method.Options options = method.options();
    Doc doc = method.doc();
    boolean overloaded =
        service.methods().stream()
                .filter(other -> other.javaName().equals(method.javaName()))
                .count()
            > 1;
    return new Call(
        overloaded ? method.wireName().replaceFirst("(?s).*[./](?=.)", "") : method.javaName(),
        method.wireName(),
        new Call.Texts(
            Text.join(
                "\n\n",
                Markdown.of(doc.description()),
                Text.join(
                    " ",
                    options.exactlyOne().stream()
                        .map(
                            group -> "Give exactly one of `" + String.join("`, `", group) + "`."))),
            Markdown.of(doc.returns()),
            doc.deprecated() ? Markdown.of(doc.deprecation()) : null),
        method.params().stream()
            .sorted(Comparator.comparing(Param::kind))
            .map(param -> parameter(method, param))
            .toList(),
        options.notification() ? null : shapes.of(method.result()),
        method.result().is(WireType.Wrapped.Kind.STREAM),
        method.errors().stream().map(error -> failure(error, doc)).toList(),
        options.form().toLowerCase(Locale.ROOT),
        Math.max(0, options.timeoutMillis()),
        options.ignoreUnknown());
  }

  private Call.Failure failure(Method.DeclaredError error, Doc doc) {
    String simpleName = error.type().java().toString().replaceFirst(".*\\.", "");
    String when = Markdown.of(doc.thrown().getOrDefault(simpleName, ""));
    return new Call.Failure(
        error.code(),
        shapes.nameOf(error.type()),
        error.wholeData(),
        when.isEmpty() ? "error " + error.code() : when);
  }

  private Call.Parameter parameter(Method method, Param param) {
    Shape whole = shapes.of(param.type());
    Shape shape =
        switch (param.kind()) {
          case KWARGS -> shapes.of(param.kwargsValue());
          case VARIADIC ->
              whole.nonNull() instanceof Shape.ListOf list ? list.item() : Shape.Plain.ANY;
          default -> whole;
        };
    return new Call.Parameter(
        param.wireName(),
        Markdown.of(method.doc().param(param.javaName())),
        param.kind(),
        shape,
        presenceOf(param),
        param.type().is(WireType.Wrapped.Kind.STREAM),
        param.defaultJson(),
        param.defaultFrom() < 0 ? null : method.params().get(param.defaultFrom()).wireName());
  }

  private static Call.Presence presenceOf(Param param) {
    if (param.isRequired()) {
      return Call.Presence.REQUIRED;
    } else if (param.defaultJson() != null
        || param.defaultFrom() >= 0
        || !param.type().isOmittable()) {
      return Call.Presence.DEFAULTED;
    }
    return param.type().is(WireType.Wrapped.Kind.ARG)
        ? Call.Presence.ABSENT_IF_ABSENT
        : Call.Presence.NULL_IF_ABSENT;
  }

  private Declaration declare(String name, Definition definition, boolean isError) {
    if (definition instanceof Struct struct) {
      return new Declaration.Composite(
          name, textOf(struct.doc()), Members.of(struct, shapes), isError);
    } else if (definition instanceof Definition.Enumeration enumeration) {
      return enumeration(name, enumeration);
    } else if (definition instanceof Definition.Union union) {
      return union(name, union);
    } else if (definition instanceof Definition.Delegate delegate) {
      // An enum's creator takes what its constants are written as.
      WireType written = delegate.written().type().nonNull();
      boolean isEnum =
          written instanceof WireType.Named named
              && service.definition(named) instanceof Definition.Enumeration;
      Shape sent = shapes.of(isEnum ? written : delegate.read().type().nonNull());
      return new Declaration.Alias(
          name, textOf(delegate.doc()), Shape.TwoForms.of(sent, shapes.of(written)));
    }
    return new Declaration.Alias(
        name, "In the form that its Java codec gives it.", Shape.Plain.ANY);
  }

  private static Declaration enumeration(String name, Definition.Enumeration enumeration) {
    Handle form = enumeration.form();
    if (form != null) {
      // Its values are not known until it runs.
      return new Declaration.Alias(
          name,
          textOf(enumeration.doc()),
          Shapes.of(requireNonNullElse(Scalar.of(form.result()), Scalar.OBJECT)));
    }
    return new Declaration.Enumeration(
        name,
        textOf(enumeration.doc()),
        enumeration.constants().stream()
            .map(
                constant ->
                    new Declaration.Constant(
                        constant.javaName(),
                        textOf(constant.doc()),
                        Objects.<Object>requireNonNullElseGet(
                            constant.number(), () -> constant.names().get(0)),
                        constant.fallback()))
            .toList());
  }

  private Declaration union(String name, Definition.Union union) {
    if (union.cases().isEmpty()) {
      return new Declaration.Alias(name, textOf(union.doc()), Shape.Plain.ANY);
    }
    return new Declaration.Union(
        name,
        textOf(union.doc()),
        union.tagging().name().replace("OWN_", "").toLowerCase(Locale.ROOT),
        union.tagMember(),
        union.cases().stream()
            .map(
                option ->
                    new Declaration.Case(
                        shapes.nameOf(option.type()),
                        option.tags(),
                        option.ifUnknown(),
                        option.ifUntagged()))
            .toList());
  }

  private static String textOf(Doc doc) {
    return Text.join(
        "\n\n",
        Markdown.of(doc.description()),
        doc.deprecated() ? Text.join(" ", "Deprecated.", Markdown.of(doc.deprecation())) : "");
  }
}
