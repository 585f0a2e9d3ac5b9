package dev.splatrpc.processor.read.types;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Container;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Form;
import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Compilation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Reads the library types that hold other types: collections, maps, optionals and streams. */
final class ContainerReader {

  /** What is built for each of the JDK's interfaces. A class is built as itself. */
  private static final Map<String, Class<?>> BUILT =
      Map.ofEntries(
          Map.entry("java.util.Collection", ArrayList.class),
          Map.entry("java.util.SequencedCollection", ArrayList.class),
          Map.entry("java.util.Queue", LinkedList.class),
          Map.entry("java.util.Deque", LinkedList.class),
          Map.entry("java.util.HashSet", LinkedHashSet.class),
          Map.entry("java.util.SequencedSet", LinkedHashSet.class),
          Map.entry("java.util.SortedSet", TreeSet.class),
          Map.entry("java.util.NavigableSet", TreeSet.class),
          Map.entry("java.util.HashMap", LinkedHashMap.class),
          Map.entry("java.util.SequencedMap", LinkedHashMap.class),
          Map.entry("java.util.SortedMap", TreeMap.class),
          Map.entry("java.util.NavigableMap", TreeMap.class),
          Map.entry("java.util.concurrent.ConcurrentMap", ConcurrentHashMap.class),
          Map.entry("java.util.concurrent.ConcurrentNavigableMap", ConcurrentSkipListMap.class));

  /** The JDK's classes that have a constructor which copies. */
  private static final Pattern COPYING =
      Pattern.compile(
          "java\\.util\\.(ArrayList|LinkedList|ArrayDeque|Vector|LinkedHashSet|TreeSet|LinkedHashMap|TreeMap|Hashtable|concurrent\\.(Concurrent(HashMap|SkipList(Map|Set)|Linked(Queue|Deque))|CopyOnWriteArray(List|Set)))");

  /** Error Prone warns where these are built. A queue is one, as ArrayDeque cannot hold null. */
  private static final Set<String> OBSOLETE =
      Set.of("java.util.LinkedList", "java.util.Vector", "java.util.Hashtable");

  private static final Pattern IMMUTABLE =
      Pattern.compile(
          "com\\.google\\.common\\.collect\\.Immutable(Collection|List|(Sorted)?(Set|Map|Multiset)|BiMap)");
  private static final Pattern MULTIMAP =
      Pattern.compile("com\\.google\\.common\\.collect\\.(Immutable)?(List|Set)?Multimap");
  private static final Pattern REFUSING_NULL =
      Pattern.compile(
          ".*\\.(Immutable\\w+|Concurrent\\w+|\\w*Multimap|ArrayDeque|Hashtable|EnumSet)");

  private static final Set<String> STREAMS =
      Set.of(
          "java.util.concurrent.Flow.Publisher",
          "org.reactivestreams.Publisher",
          "reactor.core.publisher.Flux");

  private static final Map<String, WireType> PRIMITIVE_OPTIONALS =
      Map.of(
          "java.util.OptionalInt", new WireType.Simple(TypeName.INT, Scalar.INT),
          "java.util.OptionalLong", new WireType.Simple(TypeName.LONG, Scalar.LONG),
          "java.util.OptionalDouble", new WireType.Simple(TypeName.DOUBLE, Scalar.DOUBLE));

  private final TypeReader reader;
  private final JavaType type;
  private final String name;
  private final Trail trail;
  private final TypeReader.Scope scope;

  ContainerReader(TypeReader reader, JavaType type, Trail trail, TypeReader.Scope scope) {
    this.reader = reader;
    this.type = type;
    this.trail = trail;
    this.scope = scope;
    name = type.qualifiedName();
  }

  /** Returns null for a type that is none of these. */
  @Nullable WireType read(TypeReader.Place place) {
    if (PRIMITIVE_OPTIONALS.containsKey(name)) {
      return new WireType.Wrapped(
          type.name(), WireType.Wrapped.Kind.PRIMITIVE_OPTIONAL, PRIMITIVE_OPTIONALS.get(name));
    } else if (type.is("java.util.Optional")) {
      return wrap(WireType.Wrapped.Kind.OPTIONAL);
    } else if (type.is("dev.splatrpc.Arg")) {
      return place == TypeReader.Place.PARAMETER || place == TypeReader.Place.MEMBER
          ? wrap(WireType.Wrapped.Kind.ARG)
          : reader.forbid(
              trail,
              "Only a parameter or a member can be left out",
              "Arg is used elsewhere",
              "Use Optional or a nullable type");
    } else if (STREAMS.contains(name)) {
      return place == TypeReader.Place.PARAMETER || place == TypeReader.Place.RESULT
          ? wrap(WireType.Wrapped.Kind.STREAM)
          : reader.forbid(
              trail,
              "A stream must be a parameter or a result of its own",
              "one is inside another type",
              "Move it out, or use a List");
    } else if (MULTIMAP.matcher(name).matches()) {
      return multimap();
    }
    Optional<JavaType> collection = reader.resolver.asParent(type, "java.util.Collection");
    Optional<JavaType> parent =
        collection.or(() -> reader.resolver.asParent(type, "java.util.Map"));
    boolean direct = name.matches("java\\.util\\.(List|Set|Map)");
    Container container =
        parent.isEmpty() || parent.get().arguments().isEmpty() ? null : container();
    if (container == null && !direct) {
      return null;
    }
    // Its own arguments, where it has them, because those still have their wildcards.
    JavaType contents =
        name.matches("java\\.util\\..*") || IMMUTABLE.matcher(name).matches()
            ? type
            : parent.orElseThrow();
    return collection.isPresent()
        ? new WireType.Sequence(type.name(), container, item(contents.argument(0)))
        : new WireType.Dictionary(
            type.name(),
            container,
            key(contents.argument(0)),
            content(contents.argument(1)),
            Struct.Omission.NEVER);
  }

  /** Returns what is built for this type, or null if it is nothing that we can fill. */
  private @Nullable Container container() {
    ClassName raw = ClassName.get(type.declaration());
    if (BUILT.containsKey(name)) {
      return copying(ClassName.get(BUILT.get(name)));
    } else if (COPYING.matcher(name).matches()) {
      return copying(raw);
    } else if (IMMUTABLE.matcher(name).matches()) {
      return new Container(
          name.endsWith("Collection") ? raw.peerClass("ImmutableList") : raw,
          Container.Kind.IMMUTABLE);
    } else if (name.matches("java\\.util\\.Enum(Set|Map)")
        && type.argument(0).wildcard() != JavaType.Wildcard.UNBOUNDED) {
      return new Container(raw, Container.Kind.OF_ENUM);
    } else if (Compilation.isJdk(type.declaration())) {
      return null;
    }
    // A class such as "Tags extends ArrayList<String>", which adds no state.
    reader.context.dependOn(type.declaration());
    Anatomy anatomy = new Anatomy(reader.resolver, type.concrete(), false);
    boolean stateless = anatomy.fields.stream().allMatch(field -> field.has(Modifier.TRANSIENT));
    return stateless
            && anatomy.jdkParent().isPresent()
            && anatomy.defaultConstructor().filter(anatomy::canReach).isPresent()
        ? new Container(type.concrete().name(), Container.Kind.FILLED)
        : null;
  }

  private Container copying(ClassName built) {
    if (OBSOLETE.contains(built.canonicalName())) {
      reader.context.warnings.add("JdkObsolete");
    }
    return Container.copying(built);
  }

  /** As a map of lists. */
  private WireType multimap() {
    TypeName key = type.argument(0).name();
    TypeName values =
        ParameterizedTypeName.get(ClassName.get(Collection.class), type.argument(1).name());
    WireType lists =
        new WireType.Dictionary(
            ParameterizedTypeName.get(ClassName.get(Map.class), key, values),
            null,
            key(type.argument(0)),
            new WireType.Sequence(
                values, copying(ClassName.get(ArrayList.class)), item(type.argument(1))),
            Struct.Omission.NEVER);
    return new WireType.Converted(type.concrete().name(), lists, null);
  }

  private WireType content(JavaType content) {
    return reader.read(
        REFUSING_NULL.matcher(name).matches() ? content.withNullable(false) : content,
        TypeReader.Place.NESTED,
        trail,
        scope);
  }

  private WireType item(JavaType item) {
    return name.contains("Set") ? hashable(item, content(item)) : content(item);
  }

  /** Returns the form of a set's item or a map's key, unless that is our own for a URL. */
  private WireType hashable(JavaType hashed, WireType wire) {
    if (!hashed.is("java.net.URL") || !(wire.nonNull() instanceof WireType.Simple)) {
      return wire;
    }
    return reader.forbid(
        trail,
        "Reading a value must not touch the network",
        "hashing a URL looks its host up",
        "Use URI in a set or as a key");
  }

  private WireType wrap(WireType.Wrapped.Kind kind) {
    WireType inner =
        reader.read(type.argument(0).withNullable(false), TypeReader.Place.NESTED, trail, scope);
    return inner.isOmittable()
        ? reader.reject(
            trail,
            "The wire has only one null",
            type.display() + " would need two",
            "Drop the inner Optional")
        : new WireType.Wrapped(type.name(), kind, inner);
  }

  private WireType key(JavaType key) {
    if (key.wildcard() == JavaType.Wildcard.UNBOUNDED) {
      return new WireType.Simple(key.name(), Scalar.OBJECT);
    }
    WireType wire =
        reader.read(
            key.withNullable(false),
            TypeReader.Place.NESTED,
            trail,
            new TypeReader.Scope(scope.codecs(), scope.dialect().forKeys()));
    reader.checkLater(
        () -> {
          if (!wire.equals(TypeReader.REPORTED) && !isText(wire, new HashSet<>())) {
            reader.reject(
                trail,
                "A map's keys travel as text",
                key.display() + " has no such form",
                "Use String, an enum, an integer or UUID, or a List of entries");
          }
        });
    return hashable(key, wire);
  }

  private boolean isText(WireType wire, Set<WireType> visited) {
    if (wire.nonNull() instanceof WireType.Simple simple) {
      // A mapping's own codecs read numbers and booleans from text.
      String kinds =
          simple.form() == Form.Plain.OWN ? "string|integer" : "string|integer|number|boolean";
      return simple.scalar().jsonType().matches(kinds) && !simple.scalar().isBinary();
    } else if (wire.nonNull() instanceof WireType.Named named && visited.add(named)) {
      Definition definition = reader.definitions.get(named.key());
      return definition instanceof Definition.Delegate delegate
          ? isText(delegate.written().type(), visited)
          : definition == null
              || definition instanceof Definition.Enumeration
              || definition instanceof Definition.Handwritten;
    }
    return wire instanceof WireType.Converted converted && isText(converted.wire(), visited);
  }
}
