package dev.splatrpc.processor.read.types;

import com.palantir.javapoet.ClassName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Definition.Union.Tagging;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.compiler.Unresolved;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** Reads a sealed type whose subtypes have our own tags, in any dialect. */
public final class SealedTypes {
  /** The tag of a fallback that declares none. */
  public static final String FALLBACK_TAG = "unknown";

  private final TypeReader reader;
  private final Context context;
  private final JavaType type;
  private final TypeElement element;
  private final Trail trail;
  private final String tagMember;

  public SealedTypes(TypeReader reader, JavaType type, Trail trail) {
    this.reader = reader;
    this.type = type;
    this.trail = trail;
    context = reader.context;
    element = type.declaration();
    tagMember = Annotated.of(element, "RpcTag").string("value", "type");
  }

  /** Returns the direct subtypes of a sealed type, Java's or Kotlin's, or empty for any other. */
  public static Optional<List<TypeElement>> subtypesOf(Context context, TypeElement type) {
    if (!type.getModifiers().contains(Modifier.SEALED) || type.getKind() == ElementKind.ENUM) {
      return Kotlin.subclasses(context, type);
    } else if (type.getPermittedSubclasses().stream()
        .anyMatch(subtype -> subtype.getKind() == TypeKind.ERROR)) {
      throw new Unresolved();
    }
    return Optional.of(
        type.getPermittedSubclasses().stream()
            .map(subtype -> (TypeElement) context.types.asElement(subtype))
            .toList());
  }

  /** Reads the type, with some rules for its subtypes. */
  public Optional<Definition> read(Dialect rules) {
    if (!element.getModifiers().contains(Modifier.ABSTRACT)) {
      reject(
          trail,
          "A sealed class on the wire must be abstract, so that every value has a tag",
          type.display() + " is not",
          "Make it abstract");
      return Optional.empty();
    }
    List<Definition.Case> cases = new ArrayList<>();
    Set<String> tags = new HashSet<>();
    for (TypeElement subtype :
        leaves(element)
            .distinct()
            .sorted(Comparator.comparing(leaf -> leaf.getQualifiedName().toString()))
            .toList()) {
      Trail toCase = trail.then(context, subtype.getSimpleName().toString(), subtype);
      Annotated fallback = Annotated.of(subtype, "RpcFallback");
      String tag = tagOf(subtype, fallback.isPresent(), toCase);
      if (!tag.isEmpty() && !tags.add(tag)) {
        context.report(
            Annotated.of(subtype, "RpcName"),
            "Tags must differ within a sealed type",
            type.display() + " has '" + tag + "' twice",
            "Change one");
      } else if (fallback.isPresent() && cases.stream().anyMatch(Definition.Case::ifUnknown)) {
        context.report(
            fallback,
            "A sealed type can have one fallback",
            subtype.getSimpleName() + " is a second",
            "Remove one @RpcFallback");
      }
      JavaType instance = reader.resolver.asSubtype(type, subtype);
      if (reader.read(instance, TypeReader.Place.NESTED, toCase, List.of(subtype), rules)
          instanceof WireType.Named named) {
        cases.add(
            new Definition.Case(
                List.of(tag), named, fallback.isPresent(), false, fallback.isPresent()));
        reader.checkLater(
            () -> check(reader.definitions.get(named.key()), fallback.isPresent(), toCase));
      }
    }
    Doc doc = context.docOf(element);
    return Optional.of(
        new Definition.Union(
            type.name(), doc, Tagging.MEMBER, tagMember, false, false, cases, List.of()));
  }

  private String tagOf(TypeElement subtype, boolean fallback, Trail toCase) {
    String tag = Annotated.of(subtype, "RpcName").string("value", fallback ? FALLBACK_TAG : "");
    if (tag.isEmpty()) {
      String name = subtype.getSimpleName().toString();
      reject(
          toCase,
          "Each subtype of a sealed type declares its tag, because class names stay off the wire",
          name + " has none",
          "Add @RpcName(\"" + name.toLowerCase(Locale.ROOT) + "\")");
    }
    return tag;
  }

  private void check(@Nullable Definition definition, boolean fallback, Trail toCase) {
    if (definition instanceof Struct struct) {
      boolean keepsTag =
          fallback
              && struct.namedInputs().stream()
                  .anyMatch(
                      input ->
                          input.name().equals(tagMember)
                              && input.type().java().equals(ClassName.get(String.class)));
      boolean clashes =
          struct.writtenNames().contains(tagMember) || struct.readNames().contains(tagMember);
      if (clashes && !keepsTag) {
        reject(
            toCase,
            "The tag needs a member name of its own",
            toCase.step() + " has a member '" + tagMember + "' too",
            "Rename the member, or the tag with @RpcTag");
      }
    } else if (definition != null) {
      reject(
          toCase,
          "Each subtype of a sealed type travels as an object with members",
          toCase.step() + " does not",
          "Wrap it in a record, or name a codec for the sealed type in @RpcCodec");
    }
  }

  private Stream<TypeElement> leaves(TypeElement parent) {
    return subtypesOf(context, parent)
        .filter(subtypes -> parent.getModifiers().contains(Modifier.ABSTRACT))
        .map(subtypes -> subtypes.stream().flatMap(this::leaves))
        .orElseGet(() -> Stream.of(parent));
  }

  private void reject(Trail at, String rule, String found, String edit) {
    reader.reject(at, rule, found, Advice.about(context, type, edit));
  }
}
