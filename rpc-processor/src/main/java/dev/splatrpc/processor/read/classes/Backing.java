package dev.splatrpc.processor.read.classes;

import dev.splatrpc.processor.read.compiler.Context;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;

/** Tells which field is behind an accessor, where their names alone would mislead. */
public record Backing(Context context, Anatomy anatomy) {
  /** Returns whether an accessor that is named for a visible field should be used in its place. */
  public boolean supersedes(Inherited<ExecutableElement> method, Inherited<VariableElement> field) {
    // A lone count(int) or next() is as likely to be an action.
    boolean conventional =
        !method.name().equalsIgnoreCase(field.name())
            || Anatomy.beanName(method) != null
            || anatomy.onlyTouches(method.element(), field.element())
            || hasCounterpart(method);
    List<String> rivals =
        anatomy.fields.stream()
            .filter(other -> !other.element().equals(field.element()) && isNamedFor(method, other))
            .map(Inherited::name)
            .toList();
    boolean certain =
        rivals.isEmpty()
            || (usedBy(method.element()).contains(field.name())
                && Collections.disjoint(rivals, usedBy(method.element())));
    return conventional
        && certain
        && method.element().getThrownTypes().stream()
            .noneMatch(thrown -> thrown.toString().equals("java.lang.Throwable"));
  }

  private boolean hasCounterpart(Inherited<ExecutableElement> method) {
    int parameters = 1 - method.element().getParameters().size();
    return anatomy.methods.stream()
        .anyMatch(
            other ->
                other.name().equals(method.name())
                    && other.element().getParameters().size() == parameters);
  }

  private static boolean isNamedFor(Inherited<?> method, Inherited<?> field) {
    String bare = method.name().replaceFirst("^(get|set|is)", "");
    return Stream.of(method.name(), bare, "is" + bare).anyMatch(field.name()::equalsIgnoreCase);
  }

  /**
   * Returns the fields that a property is made of, if it has a getter and no field of its name: as
   * {@code getName()} is of {@code mName}. At least one of them has no other way out.
   */
  public List<Property> fieldsOf(Property property) {
    if (!(property.declarations().get(0) instanceof ExecutableElement getter)) {
      return List.of();
    }
    Predicate<Inherited<?>> isUsed =
        callsOwnMethod(getter)
            ? field -> property.isCalled(unadorned(field))
            : field -> usedBy(getter).contains(field.name());
    List<Inherited<VariableElement>> fields = anatomy.fields.stream().filter(isUsed).toList();
    return fields.stream().noneMatch(this::isShutIn)
        ? List.of()
        : fields.stream().map(this::asProperty).toList();
  }

  /** Returns the one field of {@link #fieldsOf}, if it has the property's type. */
  public Optional<Property> twinOf(Property property) {
    List<Property> fields = fieldsOf(property);
    return fields.stream()
        .findFirst()
        .filter(field -> fields.size() == 1 && field.type().name().equals(property.type().name()));
  }

  private static String unadorned(Inherited<?> field) {
    return field.name().replaceAll("^(m|is)(?=[\\p{Lu}_])|_", "");
  }

  private boolean isShutIn(Inherited<VariableElement> field) {
    return !anatomy.canReach(field)
        && !field.has(Modifier.TRANSIENT)
        && anatomy.gettersOf(field).isEmpty();
  }

  private Property asProperty(Inherited<VariableElement> field) {
    return new Property(
        field.name(),
        anatomy.typeOf(field),
        List.of(field.element()),
        Property.Need.OPTIONAL,
        null);
  }

  /** Returns whether a getter may give a field, or else can be seen to give something else. */
  public boolean mayRead(ExecutableElement getter, Inherited<?> field) {
    Set<String> used = usedBy(getter);
    return Kotlin.isKotlin(context, getter)
        || used.contains(field.name())
        || callsOwnMethod(getter)
        || (!context.bodyOf(getter).plain()
            && anatomy.fields.stream().noneMatch(other -> used.contains(other.name())));
  }

  private boolean callsOwnMethod(ExecutableElement getter) {
    return anatomy.methods.stream().anyMatch(method -> usedBy(getter).contains(method.name()));
  }

  private Set<String> usedBy(ExecutableElement method) {
    return context.bodyOf(method).used();
  }
}
