package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.types.Trail;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;

/** Reads a class that has {@code @JsonValue} or a creator which takes the whole value. */
final class JacksonValues {
  private final JacksonStruct owner;
  private final Anatomy anatomy;
  private final Bean written;
  private final Bean read;

  JacksonValues(JacksonStruct owner, Bean written, Bean read) {
    this.owner = owner;
    this.written = written;
    this.read = read;
    anatomy = owner.anatomy;
  }

  Optional<Definition> read() {
    Optional<Accessor> value = written.accessors.values.stream().findFirst();
    Optional<Inherited<?>> getter = value.flatMap(owner::reach);
    Optional<JavaType> form = value.map(accessor -> accessor.type(owner.reader.resolver));
    Optional<Inherited<ExecutableElement>> creator =
        (read.making.delegating.isEmpty() ? conventional(form) : read.making.delegating.stream())
            .filter(this::canMake)
            .findFirst();
    boolean takesOther =
        creator.isPresent()
            && !takes(creator.get(), form)
            && !anatomy.parameterOf(creator.get(), 0).is("java.lang.Object");
    boolean mixed =
        takesOther && conventional(form).anyMatch(other -> !other.has(Modifier.PRIVATE));
    if (value.isPresent() && getter.isEmpty()) {
      return owner.refuse(
          "the @JsonValue of " + anatomy.type.display() + " is out of reach", "Add a getter");
    } else if (mixed
        || read.making.delegating.size() + (read.making.byMembers == null ? 0 : 1) > 1) {
      return owner.refuse(
          anatomy.type.display() + " has creators for more than one form", "Keep one");
    } else if (creator.isEmpty()) {
      return owner.refuse(
          "generated code cannot make " + anatomy.type.display() + " from one value",
          "Add a @JsonCreator that takes it, and is not private");
    }
    Definition.Leg in =
        leg(
            anatomy.parameterOf(creator.get(), 0),
            creator.get().element().getParameters().get(0),
            creator.get());
    Definition.Leg out =
        getter.isPresent()
            ? leg(
                value.orElseThrow().type(owner.reader.resolver),
                value.get().element(),
                getter.get())
            : new Definition.Leg(owner.dialect.writtenOnly(anatomy.type, owner.trail), null);
    if (getter.isEmpty()
        && in.type().nonNull() instanceof WireType.Simple simple
        && !simple.scalar().jsonType().isEmpty()) {
      return owner.refuse(
          anatomy.type.display()
              + " would be written as an object and read from a "
              + simple.scalar().jsonType(),
          "Add @JsonValue, or name the creator's parameter with @JsonProperty");
    }
    return Optional.of(
        new Definition.Delegate(
            anatomy.type.name(), owner.reader.context.docOf(anatomy.element), in, out));
  }

  Definition.Leg leg(JavaType type, Element declaration, Inherited<?> conversion) {
    Trail trail = owner.struct.trailTo(conversion.name().replace("<init>", "new"), declaration);
    return new Definition.Leg(
        owner.typeOf(type.allowingNull(), Marks.of(declaration), List.of(declaration), trail),
        anatomy.handle(conversion));
  }

  /** Returns the creators that need no annotation, and take what is written. */
  private Stream<Inherited<ExecutableElement>> conventional(Optional<JavaType> form) {
    return Stream.concat(anatomy.staticMethods().stream(), anatomy.constructors().stream())
        .filter(method -> method.name().matches("valueOf|fromString|<init>"))
        .filter(method -> read.making.byMembers == null && takes(method, form))
        .filter(method -> !CreatorResolver.modeOf(method).equals("DISABLED"));
  }

  private boolean takes(Inherited<ExecutableElement> creator, Optional<JavaType> form) {
    return creator.element().getParameters().size() == 1
        && form.filter(
                type -> type.name().box().equals(anatomy.parameterOf(creator, 0).name().box()))
            .isPresent();
  }

  private boolean canMake(Inherited<ExecutableElement> creator) {
    return creator.element().getParameters().size() == 1
        && anatomy.canReach(creator)
        && (creator.element().getKind() == ElementKind.CONSTRUCTOR
            || owner.reader.resolver.isBelow(
                anatomy.typeOf(creator), anatomy.type.qualifiedName()));
  }
}
