package dev.splatrpc.processor.read;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.WireType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.TypeParameterElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** Reads one enum, sealed type, record, class or exception. */
final class DefinitionReader {
  private final TypeReader reader;
  private final Context context;
  private final JavaType type;
  private final TypeElement element;
  private final Trail trail;

  DefinitionReader(TypeReader reader, JavaType type, Trail trail) {
    this.reader = reader;
    this.type = type;
    this.trail = trail;
    context = reader.context;
    element = requireNonNull(type.element());
  }

  Optional<? extends Definition> read(boolean asError) {
    if (element.getKind() == ElementKind.ENUM) {
      return Optional.of(enumeration());
    } else if (!asError
        && element.getModifiers().contains(Modifier.SEALED)
        && element.getModifiers().contains(Modifier.ABSTRACT)) {
      return Optional.of(union());
    } else if (!asError && element.getModifiers().contains(Modifier.SEALED)) {
      reader.reject(
          trail,
          "A sealed class on the wire must be abstract, so that every value has a tag",
          type.display() + " is not",
          "Make it abstract");
      return Optional.empty();
    }
    return new Shapes(reader, type, trail, asError).read().map(this::struct);
  }

  private Definition enumeration() {
    List<Definition.Constant> constants = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    List<? extends Element> declared =
        element.getEnclosedElements().stream()
            .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
            .sorted(Comparator.comparing(member -> member.getSimpleName().toString()))
            .toList();
    for (Element constant : declared) {
      String name = constant.getSimpleName().toString();
      Annotated fallback = Annotated.of(constant, "RpcFallback");
      if (fallback.isPresent() && constants.stream().anyMatch(Definition.Constant::fallback)) {
        context.report(
            fallback,
            "An enum can have one fallback",
            name + " is a second",
            "Remove one @RpcFallback");
      }
      context.use(constant);
      constants.add(
          new Definition.Constant(
              name, claim(taken, List.of(constant), name), fallback.isPresent()));
    }
    return new Definition.Enumeration(type.name(), context.docOf(element), constants);
  }

  private List<String> claim(
      Set<String> taken, List<? extends Element> declarations, String javaName) {
    List<String> names = context.wireNames(declarations, javaName);
    names.stream()
        .filter(name -> !taken.add(name))
        .findFirst()
        .ifPresent(
            name ->
                context.report(
                    declarations.get(0),
                    "Wire names must differ within a type",
                    type.display() + " has '" + name + "' twice",
                    "Rename one with @RpcName"));
    return names;
  }

  private Definition struct(Shapes.Shape shape) {
    Doc doc = context.docOf(element);
    List<Definition.Member> members = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    for (Property property : shape.properties()) {
      List<Element> declarations = property.declarations();
      Trail toMember =
          trail.then(context, element.getSimpleName() + "." + property.name(), declarations.get(0));
      WireType wire = reader.read(property.type(), TypeReader.Place.MEMBER, toMember, declarations);
      Annotated fallback = Annotated.find(declarations, Annotated.PACKAGE + "Default");
      if (fallback.value("from") != null) {
        context.report(
            fallback,
            "Only a parameter can default to another",
            "'" + property.name() + "' is a member",
            "Give a literal");
      }
      String json =
          fallback.value("from") == null
              ? new Defaults(reader).literal(fallback, property.type(), wire)
              : null;
      String about =
          declarations.stream()
              .map(declaration -> context.docOf(declaration).description())
              .filter(text -> !text.isEmpty())
              .findFirst()
              .orElse(doc.param(property.name()));
      members.add(
          new Definition.Member(
              property.name(),
              claim(taken, declarations, property.name()),
              wire,
              json,
              property.access(),
              about));
    }
    return new Definition.Struct(type.name(), doc, members, shape.creator());
  }

  private Definition union() {
    String tagMember = Annotated.of(element, "RpcTag").string("value", "type");
    List<Definition.Case> cases = new ArrayList<>();
    Set<String> tags = new HashSet<>();
    for (TypeElement subtype :
        leaves(element)
            .distinct()
            .sorted(Comparator.comparing(leaf -> leaf.getQualifiedName().toString()))
            .toList()) {
      Trail toCase = trail.then(context, subtype.getSimpleName().toString(), subtype);
      Annotated name = Annotated.of(subtype, "RpcName");
      String tag = name.string("value", "");
      if (tag.isEmpty()) {
        reader.reject(
            toCase,
            "Each subtype of a sealed type declares its tag, because class names stay off the wire",
            subtype.getSimpleName() + " has none",
            "Add @RpcName(\""
                + subtype.getSimpleName().toString().toLowerCase(Locale.ROOT)
                + "\")");
      } else if (!tags.add(tag)) {
        context.report(
            name,
            "Tags must differ within a sealed type",
            type.display() + " has '" + tag + "' twice",
            "Change one");
      }
      if (reader.read(instantiate(subtype), TypeReader.Place.NESTED, toCase, List.of(subtype))
          instanceof WireType.Named named) {
        cases.add(new Definition.Case(tag, named));
        reader.checkLater(() -> checkCase(reader.definitions.get(named.key()), tagMember, toCase));
      }
    }
    return new Definition.Union(type.name(), context.docOf(element), tagMember, cases);
  }

  private void checkCase(@Nullable Definition definition, String tagMember, Trail toCase) {
    if (definition instanceof Definition.Struct struct) {
      if (struct.members().stream().anyMatch(member -> member.names().contains(tagMember))) {
        reader.reject(
            toCase,
            "The tag needs a member name of its own",
            toCase.step() + " has a member '" + tagMember + "' too",
            "Rename the member, or the tag with @RpcTag");
      }
    } else if (definition != null) {
      reader.reject(
          toCase,
          "Each subtype of a sealed type travels as an object with members",
          toCase.step() + " does not",
          "Wrap it in a record, or name a codec for the sealed type in @RpcCodec");
    }
  }

  private Stream<TypeElement> leaves(TypeElement parent) {
    if (!parent.getModifiers().containsAll(List.of(Modifier.SEALED, Modifier.ABSTRACT))
        || parent.getKind() == ElementKind.ENUM) {
      return Stream.of(parent);
    } else if (parent.getPermittedSubclasses().stream()
        .anyMatch(subtype -> subtype.getKind() == TypeKind.ERROR)) {
      throw new Unresolved();
    }
    return parent.getPermittedSubclasses().stream()
        .flatMap(subtype -> leaves((TypeElement) context.types.asElement(subtype)));
  }

  /** Gives a generic subtype the type arguments that it shares with the sealed type. */
  private JavaType instantiate(TypeElement subtype) {
    JavaType generic = reader.resolver.of(subtype, Map.of());
    JavaType parent =
        reader.resolver.hierarchy(generic).stream()
            .filter(other -> other.is(type.qualifiedName()))
            .findFirst()
            .orElseThrow();
    List<JavaType> arguments = new ArrayList<>();
    for (TypeParameterElement variable : subtype.getTypeParameters()) {
      int index =
          parent.arguments().stream()
              .map(JavaType::name)
              .toList()
              .indexOf(generic.argument(arguments.size()).name());
      arguments.add(index >= 0 ? type.argument(index) : reader.resolver.upperBound(variable));
    }
    return JavaType.declared(subtype, arguments, false);
  }
}
