package dev.splatrpc.processor.read.jackson;

import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.model.Struct;
import dev.splatrpc.processor.model.WireType;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks that the members which {@code @JsonUnwrapped} brings into an object can be told apart. */
final class JacksonUnwrapping {
  /** Past this, prefixes are taken to grow without end. */
  static final int LONGEST_AFFIXES = 200;

  private final JacksonStruct owner;
  private final Set<String> read = new HashSet<>();
  private final Set<String> written = new HashSet<>();
  private final Set<WireType> open = new HashSet<>();

  private JacksonUnwrapping(JacksonStruct owner) {
    this.owner = owner;
  }

  static Struct checked(JacksonStruct owner, Struct struct) {
    owner.reader.checkLater(
        () ->
            new JacksonUnwrapping(owner)
                .fault(struct)
                .ifPresent(found -> owner.refuse(found, "Give it a prefix, or nest it")));
    return struct;
  }

  private Optional<String> fault(Struct struct) {
    List<WireType> nested =
        struct.types(Struct.Role.UNWRAPPED).map(WireType::nonNull).distinct().toList();
    if (struct.types(Struct.Role.OTHERS).findAny().isPresent()
        && !(nested.isEmpty() && open.isEmpty())) {
      return Optional.of("@JsonUnwrapped meets an any-getter or any-setter");
    }
    Stream<String> inputs = struct.namedInputs().stream().flatMap(input -> input.names().stream());
    Stream<String> rewritten = struct.writtenNames().stream().filter(name -> !written.add(name));
    return Stream.concat(rewritten, inputs.filter(name -> !read.add(name)))
        .findFirst()
        .filter(name -> !open.isEmpty())
        .map(name -> "@JsonUnwrapped repeats the name '" + name + "'")
        .or(() -> nested.stream().flatMap(type -> fault(type).stream()).findFirst());
  }

  private Optional<String> fault(WireType type) {
    Definition definition =
        type instanceof WireType.Named named ? owner.reader.definitions.get(named.key()) : null;
    if (owner.reader.context.hasErrors() && definition == null) {
      return Optional.empty();
    } else if (!(definition instanceof Struct struct) || !open.add(type)) {
      return Optional.of("@JsonUnwrapped needs a plain class that does not hold itself");
    } else {
      Optional<String> fault = fault(struct);
      open.remove(type);
      return fault;
    }
  }
}
