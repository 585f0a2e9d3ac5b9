package dev.splatrpc.internal.codec;

import static java.util.stream.Collectors.toSet;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a value's own class adds to the class that its codec was generated for. With {@link Mark},
 * this is the runtime's only reflection: no processor can know the subclasses of an open class. It
 * does not repeat the processor's rules, and objects wherever an annotation could hide something.
 */
public final class Subclass {
  private static final ClassValue<Set<String>> IGNORED_KEYS =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          return lineage(type)
              .flatMap(each -> Mark.on(each).stream())
              .flatMap(mark -> mark.ignoredNames().stream())
              .collect(toSet());
        }
      };

  private final Class<?> type;
  private final Class<?> declared;
  private final Set<String> written;

  /**
   * The classes, fields and methods of the declared class, and those that only the subclass has.
   */
  private final List<AnnotatedElement> inherited;

  private final List<AnnotatedElement> added;

  /** Takes every name by which the members that the codec writes are known. */
  public Subclass(Class<?> type, Class<?> declared, List<String> written) {
    this.type = type;
    this.declared = declared;
    this.written = written.stream().map(Subclass::key).collect(toSet());
    inherited = lineage(declared).flatMap(Subclass::parts).toList();
    added =
        lineage(type)
            .filter(each -> !each.isAssignableFrom(declared))
            .flatMap(Subclass::parts)
            .toList();
  }

  /**
   * Returns the keys that the class of a map hides. The JDK's own maps, the usual ones, hide none.
   */
  static Set<String> ignoredKeys(Class<?> map) {
    return map.getClassLoader() == null ? Set.of() : IGNORED_KEYS.get(map);
  }

  private static Stream<Class<?>> lineage(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
    return Stream.concat(Stream.of(type), parents.flatMap(Subclass::lineage)).distinct();
  }

  private static Stream<AnnotatedElement> parts(Class<?> type) {
    Stream<AnnotatedElement> members =
        Stream.concat(Stream.of(type.getDeclaredFields()), Stream.of(type.getDeclaredMethods()))
            .filter(member -> !member.isSynthetic() && !Modifier.isStatic(member.getModifiers()))
            .map(member -> member);
    return Stream.concat(Stream.of(type), members);
  }

  /** Returns one spelling for {@code first_name} and {@code firstName}. */
  private static String key(String name) {
    return name.replaceAll("[-_.]", "").toLowerCase(Locale.ROOT);
  }

  /** Returns the key of the member that a field or an accessor stands for, and none for a class. */
  private static String keyOf(AnnotatedElement part) {
    return part instanceof Member member
        ? key(member.getName().replaceFirst("^(get|set|is)(?=\\P{Ll})", ""))
        : "";
  }

  private boolean isWritten(AnnotatedElement part) {
    return part instanceof Member member
        && (written.contains(keyOf(part))
            || written.contains(key(member.getName()))
            || written.contains("is" + keyOf(part)));
  }

  /** Says how the subclass hides something that the codec would send, if it does. */
  public Optional<String> hiding() {
    for (AnnotatedElement part : added) {
      for (Mark mark : Mark.on(part)) {
        // A proxy may copy the annotations of its parent, which the processor has followed.
        boolean copied =
            inherited.stream()
                .anyMatch(
                    other -> keyOf(other).equals(keyOf(part)) && Mark.on(other).contains(mark));
        if (!copied && hides(mark, part)) {
          return Optional.of(
              "its @"
                  + mark.name()
                  + (part instanceof Member member ? " on " + member.getName() : "")
                  + " hides what would be sent");
        }
      }
    }
    return Optional.empty();
  }

  private boolean hides(Mark mark, AnnotatedElement part) {
    if (part instanceof Class<?>) {
      return (mark.mayMask() && !mark.narrowsTo(declared))
          || mark.ignoredNames().stream().map(Subclass::key).anyMatch(written::contains);
    }
    return switch (mark.name()) {
      case "JsonValue" -> true;
      // In a class that uses @Expose, every field without it is hidden.
      case "Expose" ->
          (mark.ignores() && isWritten(part)) || (!written.isEmpty() && !uses(inherited, "Expose"));
      case "JsonProperty", "JsonGetter" ->
          isWritten(part)
              ? mark.ignores()
              : mark.names().stream().map(Subclass::key).anyMatch(written::contains);
      default -> isWritten(part) && (mark.mayMask() || !mark.ignoredNames().isEmpty());
    };
  }

  private static boolean uses(List<AnnotatedElement> parts, String annotations) {
    return parts.stream()
        .flatMap(part -> Mark.on(part).stream())
        .anyMatch(mark -> mark.name().matches(annotations));
  }

  /**
   * Names a member that Gson, or else Jackson, would write for the subclass and the codec would
   * not.
   */
  public Optional<String> addition(boolean gson) {
    // A top-level class with a dollar in its name is generated, as a lazy proxy is, and its own
    // members are machinery.
    boolean generated = type.getEnclosingClass() == null && type.getName().contains("$");
    if (generated
        || (!gson
            && lineage(type)
                .flatMap(each -> Mark.on(each).stream())
                .anyMatch(mark -> mark.narrowsTo(declared)))) {
      return Optional.empty();
    }
    return added.stream()
        .filter(part -> !isWritten(part) && (gson ? isGsonMember(part) : isJacksonMember(part)))
        .findFirst()
        .map(part -> "its " + ((Member) part).getName() + " would be lost");
  }

  private boolean isGsonMember(AnnotatedElement part) {
    boolean exposed =
        Mark.on(part).stream().anyMatch(mark -> mark.name().equals("Expose") && !mark.ignores());
    return part instanceof Field field
        && !Modifier.isTransient(field.getModifiers())
        && (exposed || !uses(inherited, "Expose"));
  }

  private boolean isJacksonMember(AnnotatedElement part) {
    if (!(part instanceof Member member)
        || (part instanceof Method method
            && (method.getParameterCount() > 0 || method.getReturnType() == void.class))
        || isIgnored(keyOf(part))) {
      return false;
    }
    boolean overrides =
        part instanceof Method
            && inherited.stream()
                .anyMatch(
                    other ->
                        other instanceof Method method
                            && method.getName().equals(member.getName()));
    boolean visible =
        Modifier.isPublic(member.getModifiers())
            || uses(inherited, "JsonAutoDetect")
            || uses(added, "JsonAutoDetect");
    boolean conventional =
        part instanceof Field
            ? !Modifier.isTransient(member.getModifiers())
            : member.getName().matches("(get|is).+");
    return !overrides
        && ((visible && conventional)
            || uses(List.of(part), "JsonProperty|JsonGetter|JsonAnyGetter|JsonUnwrapped"));
  }

  private boolean isIgnored(String key) {
    return Stream.concat(inherited.stream(), added.stream())
        .anyMatch(
            part ->
                Mark.on(part).stream()
                    .anyMatch(
                        mark ->
                            part instanceof Class<?>
                                ? mark.ignoredNames().stream()
                                    .map(Subclass::key)
                                    .anyMatch(key::equals)
                                : mark.ignores() && keyOf(part).equals(key)));
  }
}
