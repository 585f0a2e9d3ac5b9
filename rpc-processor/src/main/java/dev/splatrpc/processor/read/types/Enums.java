package dev.splatrpc.processor.read.types;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Definition.Enumeration.Leniency;
import dev.splatrpc.processor.model.Doc;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.compiler.Annotated;
import dev.splatrpc.processor.read.compiler.Context;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Reads the constants of an enum, with our own annotations and the names that a dialect gives. */
public final class Enums {
  private Enums() {}

  /** Returns the constants as they are declared. */
  public static List<Element> constantsOf(JavaType type) {
    return type.declaration().getEnclosedElements().stream()
        .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
        .<Element>map(member -> member)
        .toList();
  }

  /** Returns the constants by name, an order that no compiler changes. */
  public static List<Element> sortedConstantsOf(JavaType type) {
    return constantsOf(type).stream()
        .sorted(Comparator.comparing(member -> member.getSimpleName().toString()))
        .toList();
  }

  /** Returns a constant's {@code @RpcNumber}. */
  public static @Nullable Long numberOf(Element constant) {
    Annotated number = Annotated.of(constant, "RpcNumber");
    return number.isPresent() ? Long.valueOf(number.number("value")) : null;
  }

  /**
   * Reads each constant, and checks them together.
   *
   * @param form the accessor that gives each constant's wire value, if there is one
   */
  public static Definition.Enumeration read(
      Context context,
      JavaType type,
      List<Element> declared,
      Function<Element, Definition.Constant> reading,
      @Nullable Handle form,
      Leniency leniency) {
    List<Definition.Constant> constants = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    boolean numbered = declared.stream().anyMatch(constant -> numberOf(constant) != null);
    for (Element element : declared) {
      Definition.Constant constant = reading.apply(element);
      context.use(element);
      if (constant.fallback() && constants.stream().anyMatch(Definition.Constant::fallback)) {
        context.report(
            Annotated.of(element, "RpcFallback"),
            "An enum can have one fallback",
            constant.javaName() + " is a second",
            "Remove one @RpcFallback");
      } else if (numbered && constant.number() == null) {
        context.report(
            element,
            "An enum travels by name or by number",
            constant.javaName() + " has no number and others have",
            "Add @RpcNumber");
      }
      String number = String.valueOf(constant.number());
      Set<String> forms = new LinkedHashSet<>(constant.names());
      if (constant.number() != null) {
        forms.add(number);
      }
      Optional<String> repeated = forms.stream().filter(each -> !taken.add(each)).findFirst();
      if (repeated.isPresent()) {
        String fix =
            repeated.get().equals(number) ? "Change one @RpcNumber" : "Rename one with @RpcName";
        context.report(
            element,
            "Wire names must differ within a type",
            type.display() + " has '" + repeated.get() + "' twice",
            Advice.about(context, type, fix));
      }
      constants.add(constant.with(context.docOf(element)));
    }
    return new Definition.Enumeration(
        type.name(), context.docOf(type.declaration()), constants, form, leniency);
  }

  /** Returns a constant with some names, and what our own annotations say of it. */
  public static Definition.Constant constant(Element element, List<String> names) {
    return new Definition.Constant(
        element.getSimpleName().toString(),
        names,
        numberOf(element),
        Annotated.of(element, "RpcFallback").isPresent(),
        false,
        Doc.NONE);
  }

  /** Returns {@code toString}, if an enum overrides it or has constants with bodies, which may. */
  public static Optional<Inherited<ExecutableElement>> ownToString(Anatomy anatomy) {
    boolean hasBodies = !anatomy.element.getModifiers().contains(Modifier.FINAL);
    return anatomy.hierarchy.stream()
        .limit(hasBodies ? 2 : 1)
        .flatMap(
            owner -> ElementFilter.methodsIn(owner.declaration().getEnclosedElements()).stream())
        .filter(method -> method.getSimpleName().contentEquals("toString"))
        .filter(method -> method.getParameters().isEmpty())
        .findFirst()
        .map(method -> new Inherited<>(method, anatomy.type));
  }
}
