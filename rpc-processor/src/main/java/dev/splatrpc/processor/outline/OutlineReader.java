package dev.splatrpc.processor.outline;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Container;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Markdown;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.Param;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Service;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Turns the Java model of a service into its {@link Outline}. */
final class OutlineReader {
  private final Service service;
  private final Map<String, String> names;

  /** {@code names} has the name of each definition, by its key. */
  OutlineReader(Service service, Map<String, String> names) {
    this.service = service;
    this.names = names;
  }

  Outline read() {
    Map<String, Long> overloads =
        service.methods().stream().collect(groupingBy(Method::javaName, counting()));
    List<Call> calls =
        service.methods().stream()
            .map(method -> call(method, overloads.getOrDefault(method.javaName(), 0L) > 1))
            .toList();
    Set<String> errors =
        calls.stream()
            .flatMap(call -> call.errors().stream())
            .map(Call.Failure::composite)
            .collect(toSet());
    Map<String, Declaration> declarations = new TreeMap<>();
    service
        .definitions()
        .forEach(
            (key, definition) -> {
              String name = requireNonNull(names.get(key));
              declarations.put(name, declare(name, definition, errors.contains(name)));
            });
    Outline outline =
        new Outline(
            service.type().canonicalName(),
            String.join("", service.type().simpleNames()),
            textOf(service.doc()),
            calls,
            declarations);
    declarations.keySet().retainAll(outline.reach(Shape::parts));
    return outline;
  }

  private Call call(Method method, boolean overloaded) {
    Doc doc = method.doc();
    return new Call(
        overloaded ? method.wireName().replaceFirst("(?s).*[./](?=.)", "") : method.javaName(),
        method.javaName(),
        method.wireName(),
        textsOf(doc),
        method.params().stream()
            .sorted(Comparator.comparing(Param::kind))
            .map(param -> parameter(method, param))
            .toList(),
        method.options().notification() ? null : shapeOf(method.result()),
        method.result().is(WireType.Wrapped.Kind.STREAM),
        method.errors().stream().map(error -> failure(error, doc)).toList(),
        method.options());
  }

  private Call.Failure failure(Method.DeclaredError error, Doc doc) {
    String when =
        Markdown.of(doc.thrown().getOrDefault(Names.raw(error.type().java()).simpleName(), ""));
    WireType data =
        error.wholeData() ? service.struct(error.type()).inputs().get(0).type() : error.type();
    return new Call.Failure(
        error.code(),
        nameOf(error.type()),
        shapeOf(data),
        when.isEmpty() ? "error " + error.code() : when);
  }

  private Call.Parameter parameter(Method method, Param param) {
    Shape whole = shapeOf(param.type());
    Shape shape =
        switch (param.kind()) {
          case KWARGS -> shapeOf(param.kwargsValue());
          case VARIADIC ->
              whole.nonNull() instanceof Shape.ListOf list ? list.item() : Shape.Plain.ANY;
          default -> whole;
        };
    return new Call.Parameter(
        param.wireName(),
        param.aliases(),
        param.marked(Markdown.of(method.doc().param(param.javaName()))),
        param.kind(),
        shape,
        presenceOf(param),
        param.type().is(WireType.Wrapped.Kind.STREAM),
        param.defaultJson(),
        param.defaultFrom() < 0 ? null : method.params().get(param.defaultFrom()).wireName(),
        param.deprecated());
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

  /** For a stream, this is the shape of its items. */
  private Shape shapeOf(WireType type) {
    if (type instanceof WireType.OrNull nullable) {
      return shapeOf(nullable.type()).orNull();
    } else if (type instanceof WireType.Converted converted) {
      return shapeOf(converted.wire());
    } else if (type instanceof WireType.Simple simple) {
      return switch (simple.scalar()) {
        case JSON_OBJECT -> new Shape.MapOf(Shape.Plain.STRING, Shape.Plain.ANY);
        case JSON_ARRAY -> new Shape.ListOf(Shape.Plain.ANY);
        default ->
            new Shape.Plain(
                simple.scalar(),
                simple.declared(),
                simple.form() == Form.Plain.NON_FINITE,
                simple.form() instanceof Form.Patterned pattern ? pattern : null);
      };
    } else if (type instanceof WireType.Sequence sequence) {
      return new Shape.ListOf(
          shapeOf(sequence.item()),
          Container.copying(ClassName.get(TreeSet.class)).equals(sequence.container()));
    } else if (type instanceof WireType.Dictionary map) {
      Shape key = shapeOf(map.key()).nonNull();
      return new Shape.MapOf(
          key.orNull().equals(Shape.Plain.ANY) ? Shape.Plain.STRING : key, shapeOf(map.value()));
    } else if (type instanceof WireType.Wrapped wrapped) {
      Shape inner = shapeOf(wrapped.inner());
      return wrapped.kind() == WireType.Wrapped.Kind.STREAM ? inner : inner.orNull();
    }
    return new Shape.Ref(nameOf((WireType.Named) type));
  }

  private String nameOf(WireType.Named type) {
    return requireNonNull(names.get(type.key()));
  }

  private Declaration declare(String name, Definition definition, boolean isError) {
    if (definition instanceof Struct struct) {
      return new Declaration.Composite(
          name, textOf(struct.doc()), MemberPairs.of(service, struct, this::shapeOf), isError);
    } else if (definition instanceof Definition.Enumeration enumeration) {
      return enumeration(name, enumeration);
    } else if (definition instanceof Definition.Union union) {
      return union(name, union);
    } else if (definition instanceof Definition.Delegate delegate) {
      // An enum's creator takes more than its constants are written as, but nobody can tell what.
      WireType written = delegate.written().type().nonNull();
      boolean isEnum =
          written instanceof WireType.Named named
              && service.definition(named) instanceof Definition.Enumeration;
      Shape sent = shapeOf(isEnum ? written : delegate.read().type().nonNull());
      return new Declaration.Delegate(
          name, textOf(delegate.doc()), Shape.TwoForms.of(sent, shapeOf(written)));
    }
    TypeName codec =
        definition instanceof Definition.Mapped mapped
            ? mapped.mapper().supplier()
            : ((Definition.Handwritten) definition).codec();
    return new Declaration.Custom(name, Names.raw(codec).simpleName());
  }

  private static Declaration enumeration(String name, Definition.Enumeration enumeration) {
    Handle form = enumeration.form();
    if (form != null) {
      return new Declaration.Computed(
          name,
          textOf(enumeration.doc()),
          new Shape.Plain(requireNonNull(Scalar.of(form.result()))));
    }
    List<Declaration.Constant> constants =
        enumeration.constants().stream().map(OutlineReader::constant).toList();
    return new Declaration.Enumeration(name, textOf(enumeration.doc()), constants);
  }

  private static Declaration.Constant constant(Definition.Constant constant) {
    Object value = constant.number() != null ? constant.number() : constant.names().get(0);
    return new Declaration.Constant(
        constant.javaName(), textOf(constant.doc()), value, constant.names(), constant.fallback());
  }

  private Declaration union(String name, Definition.Union union) {
    if (union.cases().isEmpty()) {
      return new Declaration.Delegate(name, textOf(union.doc()), Shape.Plain.ANY);
    }
    Declaration.Tagging tagging =
        Declaration.Tagging.valueOf(union.tagging().name().replace("OWN_", ""));
    List<Declaration.Case> cases = new ArrayList<>();
    for (Definition.Case option : union.cases()) {
      String label =
          tagging == Declaration.Tagging.DEDUCED || option.tags().isEmpty()
              ? Names.raw(option.type().java()).simpleName()
              : option.tags().get(0);
      cases.add(
          new Declaration.Case(
              nameOf(option.type()),
              label,
              option.tags(),
              option.ifUnknown(),
              option.ifUntagged(),
              option.ifUnknown() && option.ownsTag()));
    }
    return new Declaration.Union(
        name, textOf(union.doc()), tagging, union.tagMember(), cases, union.rivals());
  }

  private static Call.Texts textsOf(Doc doc) {
    String deprecation = doc.deprecated() ? Markdown.of(doc.deprecation()) : null;
    return new Call.Texts(Markdown.of(doc.description()), Markdown.of(doc.returns()), deprecation);
  }

  private static String textOf(Doc doc) {
    return textsOf(doc).withDeprecation();
  }
}
