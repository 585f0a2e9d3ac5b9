package dev.splatrpc.processor.read.jackson;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.ParameterNames;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import org.jspecify.annotations.Nullable;

/** Chooses the constructor or factory that Jackson would call, and groups its parameters. */
final class CreatorResolver {
  /** The creator that takes members, if there is one. */
  final @Nullable Inherited<ExecutableElement> byMembers;

  /** The annotated creators that take the whole value. */
  final List<Inherited<ExecutableElement>> delegating = new ArrayList<>();

  /** The accessor of each parameter of {@link #byMembers}. */
  final List<Accessor> parameters = new ArrayList<>();

  /** Why Jackson would refuse the class, if it would. */
  @Nullable String conflict;

  private final Context context;
  private final Accessors accessors;
  private final Anatomy anatomy;
  private final boolean knowsNames;

  /** If {@code knowsNames}, parameters have their Java names, as they do in Jackson 3. */
  CreatorResolver(Context context, Accessors accessors, boolean knowsNames) {
    this.context = context;
    this.accessors = accessors;
    anatomy = accessors.anatomy;
    this.knowsNames = knowsNames || Kotlin.isKotlin(context, anatomy.element);
    byMembers = choose().orElse(null);
    if (byMembers != null) {
      addParameters(byMembers);
    }
  }

  private Optional<Inherited<ExecutableElement>> choose() {
    List<Inherited<ExecutableElement>> constructors =
        anatomy.constructors().stream()
            .filter(creator -> !modeOf(creator).equals("DISABLED"))
            .toList();
    List<Inherited<ExecutableElement>> annotated = annotated(constructors);
    List<Inherited<ExecutableElement>> factories = annotated(anatomy.staticMethods());
    Optional<Inherited<ExecutableElement>> canonical =
        anatomy.canonicalConstructor().filter(creator -> modeOf(creator).isEmpty());
    List<Inherited<ExecutableElement>> named =
        constructors.stream()
            .filter(creator -> modeOf(creator).isEmpty() && namesAny(creator))
            .toList();
    List<Inherited<ExecutableElement>> rivals =
        !annotated.isEmpty()
            ? annotated
            : !factories.isEmpty()
                ? factories
                : canonical.filter(named::contains).map(List::of).orElse(named);
    if (rivals.size() > 1) {
      conflict = "it has more than one creator that takes members";
    }
    boolean delegates = !delegating.isEmpty() || !accessors.values.isEmpty();
    Optional<Inherited<ExecutableElement>> chosen =
        rivals.stream().findFirst().or(() -> canonical.filter(creator -> !delegates));
    if (chosen.isPresent() || delegates || !knowsNames) {
      return chosen;
    } else if (Kotlin.isKotlin(context, anatomy.element)) {
      return constructors.stream()
          .filter(creator -> Kotlin.isPrimary(context, creator.element()))
          .findFirst();
    }
    return constructors.stream()
        .filter(creator -> constructors.size() == 1 && creator.has(Modifier.PUBLIC))
        .filter(creator -> !namesOf(creator).isEmpty() && !ParameterNames.areLost(namesOf(creator)))
        .findFirst();
  }

  /** Returns the annotated creators that take members, and notes the others. */
  private List<Inherited<ExecutableElement>> annotated(
      List<Inherited<ExecutableElement>> creators) {
    List<Inherited<ExecutableElement>> found = new ArrayList<>();
    for (Inherited<ExecutableElement> creator : creators) {
      String mode = modeOf(creator);
      if (!mode.isEmpty() && !mode.equals("DISABLED")) {
        (mode.equals("PROPERTIES") || (mode.equals("DEFAULT") && takesMembers(creator))
                ? found
                : delegating)
            .add(creator);
      }
    }
    if (found.size() > 1) {
      found.removeIf(creator -> creator.element().getParameters().isEmpty());
    }
    return found;
  }

  /** Returns the mode of a creator's annotation, or empty if it has none. */
  static String modeOf(Inherited<ExecutableElement> creator) {
    return Marks.of(creator.element())
        .get("JsonCreator")
        .map(mark -> mark.string("mode", "DEFAULT"))
        .orElse(ParameterNames.stated(creator.element()).isEmpty() ? "" : "PROPERTIES");
  }

  private boolean takesMembers(Inherited<ExecutableElement> creator) {
    if (creator.element().getParameters().size() != 1 || namesAny(creator)) {
      return true;
    }
    Group alike = hasJavaNames(creator) ? accessors.groups.get(namesOf(creator).get(0)) : null;
    return accessors.values.isEmpty()
        && alike != null
        && alike.any(Accessor::visible)
        && !alike.any(Accessor::isIgnored);
  }

  private static boolean namesAny(Inherited<ExecutableElement> creator) {
    return creator.element().getParameters().stream()
        .anyMatch(
            parameter ->
                !requireNonNullElse(Accessor.nameIn(Marks.of(parameter), false), "").isEmpty());
  }

  private boolean hasJavaNames(Inherited<ExecutableElement> creator) {
    return knowsNames
        || anatomy.canonicalConstructor().filter(creator::equals).isPresent()
        || !ParameterNames.stated(creator.element()).isEmpty();
  }

  List<String> namesOf(Inherited<ExecutableElement> creator) {
    List<String> stated = ParameterNames.stated(creator.element());
    return stated.isEmpty()
        ? ParameterNames.ofCreator(context, anatomy, creator.element())
        : stated;
  }

  private void addParameters(Inherited<ExecutableElement> creator) {
    List<String> names = namesOf(creator);
    boolean lost = ParameterNames.areLost(names);
    for (VariableElement parameter : creator.element().getParameters()) {
      Marks marks = Marks.of(parameter);
      String name = Accessor.nameIn(marks, false);
      Accessor accessor =
          new Accessor(Accessor.Kind.PARAMETER, creator, List.of(parameter), marks, name, true);
      String javaName = names.get(parameters.size());
      parameters.add(accessor);
      if (marks.isOn("JsonAnySetter", "enabled")) {
        accessors.anySetters.add(0, accessor);
      } else if (accessor.isNamed()) {
        accessors.add(
            hasJavaNames(creator) && !lost ? javaName : requireNonNull(accessor.name()), accessor);
      } else if (lost) {
        conflict = "a parameter of its creator has no name";
      } else {
        // Jackson 2 needs a module to know this name, and cannot read the class without it.
        accessors.add(javaName, accessor);
      }
    }
  }
}
