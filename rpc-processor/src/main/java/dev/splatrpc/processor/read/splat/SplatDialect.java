package dev.splatrpc.processor.read.splat;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Definition.Enumeration.Leniency;
import dev.splatrpc.processor.model.WireType;
import dev.splatrpc.processor.read.classes.Anatomy;
import dev.splatrpc.processor.read.classes.JavaType;
import dev.splatrpc.processor.read.classes.Property;
import dev.splatrpc.processor.read.types.Dialect;
import dev.splatrpc.processor.read.types.Enums;
import dev.splatrpc.processor.read.types.Hints;
import dev.splatrpc.processor.read.types.SealedTypes;
import dev.splatrpc.processor.read.types.Trail;
import dev.splatrpc.processor.read.types.TypeReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;

/**
 * Our own rules.
 *
 * @param advising whether to name the mapping that would follow another library's annotations
 */
public record SplatDialect(
    TypeReader reader, List<Hints> hints, boolean advising, List<? extends Element> use)
    implements Dialect {
  @Override
  public Dialect at(List<? extends Element> declarations) {
    return new SplatDialect(reader, hints, advising, declarations);
  }

  @Override
  public boolean isAdjusted() {
    return !variant().isEmpty();
  }

  private String variant() {
    return hints.stream().map(library -> library.variant(use)).collect(joining());
  }

  @Override
  public Dialect forKeys() {
    return at(List.of());
  }

  @Override
  public WireType refine(JavaType type, WireType usual, Trail trail) {
    if (type.isBeyondJdk()) {
      new Hinted(this, new Anatomy(reader.resolver, type.concrete(), false)).refuseSerializer();
    }
    WireType wire = usual;
    for (Hints library : hints) {
      wire = library.restrict(type, wire, use);
    }
    return wire;
  }

  @Override
  public WireType define(JavaType type, Trail trail) {
    boolean isEnum = type.declaration().getKind() == ElementKind.ENUM;

    return reader.define(
        type,
        isEnum ? "" : variant(),
        concrete -> {
          Anatomy anatomy = new Anatomy(reader.resolver, concrete, false);
          Hinted hinted = new Hinted(this, anatomy);
          hinted.refuseSerializer();
          if (isEnum) {
            return Optional.of(enumeration(anatomy, hinted));
          } else if (SealedTypes.subtypesOf(reader.context, anatomy.element).isPresent()) {
            hinted.advise(Map.of());
            return new SealedTypes(reader, concrete, trail).read(this);
          }
          hinted.warnOfSubtypes();
          return new SplatStruct(reader, anatomy, hinted, trail, false).read();
        });
  }

  public WireType.Named defineError(JavaType type, Trail trail) {
    return reader.define(
        type,
        " as error",
        concrete -> {
          Anatomy anatomy = new Anatomy(reader.resolver, concrete, false);
          return new SplatStruct(reader, anatomy, new Hinted(this, anatomy), trail, true).read();
        });
  }

  private Definition enumeration(Anatomy anatomy, Hinted hinted) {
    List<Element> declared = Enums.sortedConstantsOf(anatomy.type);
    List<Property> properties = new ArrayList<>();
    for (Element constant : declared) {
      String name = constant.getSimpleName().toString();
      properties.add(
          new Property(name, anatomy.type, List.of(constant), Property.Need.ESSENTIAL, null));
    }
    Map<String, List<String>> names = hinted.namesOf(properties);
    Function<Element, Definition.Constant> reading =
        each -> Enums.constant(each, requireNonNull(names.get(each.getSimpleName().toString())));
    return Enums.read(reader.context, anatomy.type, declared, reading, null, Leniency.NONE);
  }
}
