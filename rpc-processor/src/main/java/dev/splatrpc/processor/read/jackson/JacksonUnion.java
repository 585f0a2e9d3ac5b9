package dev.splatrpc.processor.read.jackson;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Definition.Union.Tagging;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Compilation;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.types.SealedTypes;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** Reads a type that has {@code @JsonTypeInfo}, as one of the subtypes that it can have. */
final class JacksonUnion {
  private final JacksonDialect dialect;
  private final TypeReader reader;
  private final Context context;
  private final JavaType type;
  private final TypeElement element;
  private final Annotated info;
  private final Trail trail;

  /** Each subtype, with the names that lists of subtypes give it. */
  private final Map<TypeElement, List<String>> subtypes = new LinkedHashMap<>();

  JacksonUnion(JacksonDialect dialect, JavaType type, Annotated info, Trail trail) {
    this.dialect = dialect;
    this.type = type;
    this.info = info;
    reader = dialect.reader();
    context = reader.context;
    element = type.declaration();
    this.trail = dialect.use().has("JsonTypeInfo") ? trail : trail.at(context, element);
  }

  Optional<Definition> read() {
    String use = info.string("use", "");
    Tagging tagging =
        use.equals("DEDUCTION")
            ? Tagging.DEDUCED
            : switch (info.string("include", "PROPERTY")) {
              case "PROPERTY" -> Tagging.MEMBER;
              case "EXISTING_PROPERTY" -> Tagging.OWN_MEMBER;
              case "WRAPPER_OBJECT" -> Tagging.OBJECT;
              case "WRAPPER_ARRAY" -> Tagging.ARRAY;
              default -> null;
            };
    Optional<TypeElement> byDefault = info.type("defaultImpl");
    Optional<String> refused = Audit.refused(Marks.ofType(element), null);
    if (!use.matches("NAME|SIMPLE_NAME|DEDUCTION")) {
      return refuse(
          "class names stay off the wire, and " + type.display() + " has Id." + use,
          "Use Id.NAME with @JsonSubTypes");
    } else if (tagging == null
        || refused.isPresent()
        || byDefault.filter(Compilation::isJdk).isPresent()) {
      String attribute =
          tagging == null ? "include = EXTERNAL_PROPERTY" : "defaultImpl = Void.class";
      dialect.refuseAnnotation(
          trail, refused.orElse("@JsonTypeInfo(" + attribute + ")") + " on " + type.display());
      return Optional.empty();
    }
    list(dialect.use());
    visit(element);
    byDefault.filter(named -> context.isSubtype(named, element)).ifPresent(this::visit);
    boolean inMember = tagging == Tagging.MEMBER || tagging == Tagging.OWN_MEMBER;
    String member =
        !inMember
            ? ""
            : info.string("property", "").isEmpty() ? "@type" : info.string("property", "");
    List<Definition.Case> cases = new ArrayList<>();
    for (TypeElement subtype :
        subtypes.keySet().stream()
            .filter(found -> context.isSubtype(found, element))
            .sorted(
                Comparator.comparing(
                    found -> -reader.resolver.hierarchy(reader.resolver.of(found)).size()))
            .toList()) {
      caseOf(subtype, tagging, member, byDefault.filter(subtype::equals).isPresent())
          .ifPresent(cases::add);
    }
    Set<Object> taken = new HashSet<>();
    boolean deduced = tagging == Tagging.DEDUCED;
    if (cases.isEmpty() && !context.hasErrors()) {
      return refuse(
          type.display() + " has no subtype that the compiler can see",
          "List them in @JsonSubTypes");
    } else if (!cases.stream()
        .allMatch(
            option ->
                deduced
                    ? taken.add(Set.copyOf(option.tags()))
                    : option.tags().stream().allMatch(taken::add))) {
      return refuse(
          "two subtypes of " + type.display() + " have the same " + (deduced ? "members" : "name"),
          "Tell them apart");
    }
    List<List<String>> rivals =
        subtypes.keySet().stream()
            .filter(other -> deduced && !context.isSubtype(other, element))
            .filter(other -> !other.getModifiers().contains(Modifier.ABSTRACT))
            .map(other -> membersOf(reader.resolver.of(other)))
            .toList();
    Doc doc = context.docOf(element);
    return Optional.of(
        new Definition.Union(
            type.name(), doc, tagging, member, info.flag("visible"), true, cases, rivals));
  }

  private void visit(TypeElement subtype) {
    if (subtypes.putIfAbsent(subtype, new ArrayList<>()) == null) {
      Marks marks = Marks.ofType(subtype);
      list(marks);
      if (marks.get("JsonSubTypes").isEmpty()) {
        SealedTypes.subtypesOf(context, subtype).orElse(List.of()).forEach(this::visit);
      }
    }
  }

  private void list(Marks marks) {
    Annotated all = marks.get("JsonSubTypes").orElse(new Annotated(element, null));
    for (AnnotationMirror mirror : all.list("value", AnnotationMirror.class)) {
      Annotated entry = new Annotated(element, mirror);
      TypeElement subtype = entry.type("value").orElseThrow();
      visit(subtype);
      boolean listed = entry.isSet("names") && !Marks.of(subtype).has("JsonTypeName");
      List<String> names = requireNonNull(subtypes.get(subtype));
      names.add(entry.isSet("name") || listed ? entry.string("name", "") : typeName(subtype));
      names.addAll(entry.list("names", String.class));
    }
  }

  private static String typeName(TypeElement subtype) {
    String otherwise =
        Annotated.of(subtype, "RpcFallback").isPresent() ? SealedTypes.FALLBACK_TAG : "";
    return Marks.ofType(subtype)
        .string(
            "JsonTypeName", "value", Annotated.of(subtype, "RpcName").string("value", otherwise));
  }

  private Optional<Definition.Case> caseOf(
      TypeElement subtype, Tagging tagging, String member, boolean byDefault) {
    JacksonDialect plain = dialect.at(dialect.use(), "", "");
    Marks marks = Marks.ofType(subtype);
    JavaType declared = reader.resolver.asSubtype(type, subtype);
    boolean isAbstract = subtype.getModifiers().contains(Modifier.ABSTRACT);
    JavaType made =
        isAbstract
            ? plain.standIn(declared, Marks.of(subtype), "Deserialize").orElse(declared)
            : declared;
    boolean built = Marks.of(subtype).type("JsonDeserialize", "builder").isPresent();
    Trail toCase = trail.then(context, subtype.getSimpleName().toString(), subtype);
    if ((made.declaration().getModifiers().contains(Modifier.ABSTRACT) && !built)
        || (!made.equals(declared) && subtypes.containsKey(made.element()))
        || !reader.isNameable(made, toCase)) {
      return Optional.empty();
    }
    List<String> listed = requireNonNull(subtypes.get(subtype));
    Stream<String> own =
        subtype.equals(element) || listed.stream().allMatch(String::isEmpty)
            ? Stream.of(typeName(subtype))
            : Stream.empty();
    List<String> tags =
        tagging == Tagging.DEDUCED
            ? membersOf(made)
            : Stream.concat(own, listed.stream())
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
    boolean fallback = byDefault || Annotated.of(subtype, "RpcFallback").isPresent();
    if (tags.isEmpty()
        && tagging != Tagging.DEDUCED
        && !(fallback && tagging == Tagging.OWN_MEMBER)) {
      dialect.refuse(
          toCase,
          "class names stay off the wire, and " + subtype.getSimpleName() + " has no declared name",
          "Add @JsonTypeName");
      return Optional.empty();
    }
    WireType.Named wire = plain.members(made, marks.has("JsonTypeInfo") ? " untagged" : "", toCase);
    reader.checkLater(() -> check(reader.definitions.get(wire.key()), tagging, member, toCase));
    boolean lenient =
        subtype.equals(element) && info.string("requireTypeIdForSubtypes", "").equals("FALSE");
    return Optional.of(
        new Definition.Case(
            tags,
            wire,
            fallback,
            byDefault || lenient,
            Annotated.of(subtype, "RpcFallback").isPresent()));
  }

  private List<String> membersOf(JavaType subtype) {
    Anatomy anatomy = new Anatomy(reader.resolver, subtype, true);
    Set<String> names = new LinkedHashSet<>();
    for (Group group :
        dialect.bean(anatomy, Marks.ofType(subtype), false, "set").properties.values()) {
      names.add(group.name);
      names.addAll(group.marks(false).strings("JsonAlias", "value"));
    }
    return List.copyOf(names);
  }

  private void check(
      @Nullable Definition definition, Tagging tagging, String member, Trail toCase) {
    if (definition != null && !(definition instanceof Struct)) {
      dialect.refuse(
          toCase,
          "the subtype " + toCase.step() + " is not an object with members",
          "Give it members");
    } else if (definition instanceof Struct
        && member.isEmpty()
        && tagging != Tagging.DEDUCED
        && info.flag("visible")) {
      dialect.refuseAnnotation(toCase, "@JsonTypeInfo(visible) with a wrapper");
    }
  }

  private Optional<Definition> refuse(String found, String edit) {
    dialect.refuse(trail, found, edit);
    return Optional.empty();
  }
}
