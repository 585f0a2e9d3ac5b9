package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Creator;
import dev.splatrpc.processor.model.Handle;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.Inherited;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Kotlin;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.compiler.Context;
import dev.splatrpc.processor.read.creators.Builders;
import dev.splatrpc.processor.read.creators.OwnDefaults;
import dev.splatrpc.processor.read.creators.Setters;
import dev.splatrpc.processor.read.creators.Way;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import org.jspecify.annotations.Nullable;

/** Finds how generated code can make a value as Jackson would, from the members that are read. */
final class JacksonCreator {
  /** What becomes of each member that does not arrive, in the order in which they are set. */
  final Map<Accessor, Struct.Missing> missing = new LinkedHashMap<>();

  private final JacksonStruct owner;
  private final TypeReader reader;
  private final Context context;
  private final Bean bean;
  private final Anatomy target;
  private final Sinks sinks;

  /** The builder's last method, if {@link #target} is a builder. */
  private final @Nullable Inherited<ExecutableElement> build;

  JacksonCreator(
      JacksonStruct owner, Bean bean, Sinks sinks, @Nullable Inherited<ExecutableElement> build) {
    this.owner = owner;
    this.bean = bean;
    this.sinks = sinks;
    this.build = build;
    reader = owner.reader;
    context = reader.context;
    target = bean.accessors.anatomy;
  }

  /**
   * Returns the way, after reporting why if there is none. A {@code factory} may give the builder.
   */
  Optional<Creator> find(Optional<Inherited<ExecutableElement>> factory) {
    Optional<Inherited<ExecutableElement>> start =
        Optional.ofNullable(bean.making.byMembers)
            .or(target::defaultConstructor)
            .filter(target::canReach)
            .or(() -> factory.filter(found -> bean.making.byMembers == null));
    Optional<Sink> unreachable =
        sinks.all.stream()
            .filter(sink -> !sink.isParameter() && settingOf(sink).isEmpty())
            .findFirst();
    Optional<Creator> creator =
        start.isPresent() && unreachable.isEmpty() ? Optional.of(direct(start.get())) : another();
    if (creator.isEmpty() && unreachable.isEmpty()) {
      owner.refuse(
          "generated code cannot construct " + target.type.display(),
          "Give it a constructor with no parameters or a @JsonCreator, that is not private");
    } else if (creator.isEmpty()) {
      Sink sink = unreachable.get();
      owner.dialect.refuse(
          owner.trailTo(sink.group(), sink.accessor()),
          "Jackson sets '" + sink.group().implicit + "' by reflection",
          sink.accessor().kind() == Accessor.Kind.SETTER
              ? "Make its setter package-private"
              : "Add a setter that is not private or a @JsonCreator parameter, or mark it @JsonProperty(access = READ_ONLY)");
    }
    return creator;
  }

  private record Setting(Creator.Step.Kind kind, Inherited<?> member) {}

  /** Returns how to hand a member over after construction, if generated code can. */
  private Optional<Setting> settingOf(Sink sink) {
    Accessor accessor = sink.accessor();
    Inherited<?> member = accessor.member();
    boolean reachable =
        target.canReach(member)
            && (accessor.kind() != Accessor.Kind.FIELD || !member.has(Modifier.FINAL));
    if (!reachable) {
      return accessor.kind() == Accessor.Kind.FIELD ? inPlaceOfField(sink) : Optional.empty();
    } else if (accessor.kind() == Accessor.Kind.GETTER) {
      return Builders.isImmutables(target)
          ? Optional.empty()
          : Optional.of(new Setting(Creator.Step.Kind.ADD, member));
    } else if (accessor.kind() == Accessor.Kind.SETTER && sink.role() == Struct.Role.OTHERS) {
      return Optional.of(new Setting(Creator.Step.Kind.PUT_EACH, member));
    }
    boolean chained = build != null && accessor.kind() == Accessor.Kind.SETTER;
    return Optional.of(
        new Setting(
            chained ? Setters.kindOn(target, accessor.method()) : Creator.Step.Kind.SET, member));
  }

  private Optional<Setting> inPlaceOfField(Sink sink) {
    Property property = sink.property();
    Optional<Inherited<ExecutableElement>> setter =
        sink.accessor().member().has(Modifier.FINAL)
            ? Optional.empty()
            : Setters.standInFor(reader.resolver, target, property, build != null);
    if (setter.isPresent()) {
      return Optional.of(new Setting(Setters.kindOn(target, setter.get()), setter.get()));
    }
    boolean fillable =
        reader.resolver.isRefillable(property.type())
            && new OwnDefaults(context).isFillable(target, property);
    return fillable && property.getter() != null
        ? Optional.of(new Setting(Creator.Step.Kind.REFILL, property.getter()))
        : Optional.empty();
  }

  /** Calls what Jackson would call. */
  private Creator direct(Inherited<ExecutableElement> start) {
    List<Creator.Argument> arguments = new ArrayList<>();
    for (Accessor parameter : bean.making.parameters) {
      arguments.add(
          argument(parameter, Kotlin.hasDefault(context, start.element(), arguments.size())));
    }
    List<Creator.Step> steps = new ArrayList<>();
    for (Sink sink : sinks.all) {
      if (!sink.isParameter()) {
        Setting setting = settingOf(sink).orElseThrow();
        steps.add(
            new Creator.Step(
                setting.kind, sink.property().name(), target.handle(setting.member), false, null));
        missing.put(sink.accessor(), Struct.Missing.KEPT);
      }
    }
    Handle handle = hasTwin(start) ? target.handle(start).withTwin() : target.handle(start);
    return new Creator(
        handle,
        arguments,
        steps,
        build == null ? null : target.handle(build),
        Kotlin.maskedParameters(target, start.element(), arguments));
  }

  private Creator.Argument argument(Accessor parameter, boolean hasDefault) {
    JavaType type = parameter.type(reader.resolver);
    boolean needsValue = !hasDefault && Kotlin.forbidsNull(context, target, type);
    Sink sink = sinks.of(parameter).orElse(null);
    if (sink != null) {
      Struct.Missing absent =
          sink.isOptional() && !hasDefault ? Struct.Missing.filled(null) : Struct.Missing.KEPT;
      missing.put(parameter, needsValue || sink.isRequired() ? Struct.Missing.REFUSED : absent);
      return new Creator.Argument(
          Creator.Argument.Source.MEMBER, sink.property().name(), type.name(), false, hasDefault);
    }
    String unread = "'" + parameter.element().getSimpleName() + "' is not read, and ";
    if (needsValue) {
      owner.refuse(unread + "cannot be null", "Give it a default");
    } else if (siblingsOf(parameter)
        .anyMatch(some -> some.marks().string("JsonSetter", "nulls", "").equals("AS_EMPTY"))) {
      owner.refuse(unread + "has @JsonSetter(nulls = AS_EMPTY)", "Keep one");
    } else if (siblingsOf(parameter)
        .anyMatch(some -> JacksonStruct.roleOf(some.marks()) == Struct.Role.UNWRAPPED)) {
      owner.refuse(unread + "has @JsonUnwrapped", "Keep one");
    }
    return new Creator.Argument(
        Creator.Argument.Source.NOTHING, null, type.name(), false, hasDefault);
  }

  private Stream<Accessor> siblingsOf(Accessor parameter) {
    return bean.accessors.groups.values().stream()
        .filter(group -> group.all.contains(parameter))
        .flatMap(group -> group.all.stream());
  }

  /** Returns whether a factory takes the components of its record, in their order. */
  private boolean hasTwin(Inherited<ExecutableElement> factory) {
    Inherited<ExecutableElement> canonical = target.canonicalConstructor().orElse(null);
    if (canonical == null
        || !context.canSee(canonical.element())
        || !target.handle(canonical).parameters().equals(target.handle(factory).parameters())) {
      return false;
    }
    List<String> fields =
        bean.making.parameters.stream()
            .map(parameter -> sinks.of(parameter).flatMap(sink -> sink.group().field()))
            .map(field -> field.map(found -> found.member().name()).orElse(""))
            .toList();
    return fields.equals(bean.making.namesOf(canonical));
  }

  /**
   * Sets by other means what Jackson would set by reflection, unless the author named a creator.
   */
  private Optional<Creator> another() {
    // Jackson would bypass the constructors that take arguments, so they must add nothing.
    boolean bypassed = target.defaultConstructor().isPresent() && !Builders.isImmutables(target);
    if (bean.making.byMembers != null
        || build != null
        || sinks.collectsOthers()
        || (bypassed && !new OwnDefaults(context).onlyStores(target))) {
      return Optional.empty();
    }
    Way way =
        owner
            .struct
            .wayKeepingDefaults(sinks.all.stream().map(Sink::property).toList())
            .orElse(null);
    if (way == null || (bypassed && way.makeshifts() + way.blanks() > 0)) {
      return Optional.empty();
    }
    for (Sink sink : sinks.all) {
      boolean empty = sink.isOptional() && way.unset(sink.property()) != Way.Unset.DEFAULT;
      missing.put(
          sink.accessor(),
          empty ? Struct.Missing.filled(null) : owner.struct.leftTo(way, sink.property()));
    }
    return Optional.of(way.creator().get());
  }
}
