package dev.splatrpc.processor.contract;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import dev.splatrpc.processor.model.Scalar;
import dev.splatrpc.processor.outline.Declaration;
import dev.splatrpc.processor.outline.Direction;
import dev.splatrpc.processor.outline.Member;
import dev.splatrpc.processor.outline.Outline;
import dev.splatrpc.processor.outline.Shape;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides whether all that one version of a service writes in one direction, another can read. */
final class Compatibility {
  /** The numbers of each kind, from the narrowest to the widest. */
  private static final List<List<Scalar>> WIDTHS =
      List.of(
          List.of(Scalar.BYTE, Scalar.SHORT, Scalar.INT, Scalar.LONG, Scalar.BIG_INTEGER),
          List.of(Scalar.FLOAT, Scalar.DOUBLE, Scalar.BIG_DECIMAL));

  /** What is written at some path, and what it is read as. */
  private record Pair(String path, Shape written, Shape read) {}

  private final Outline writer;
  private final Outline reader;
  private final Direction direction;
  private final boolean format1;
  private final Breaks.Order order;

  /** A queue rather than recursion, so that a long chain of types cannot overflow the stack. */
  private final Deque<Pair> open = new ArrayDeque<>();

  private final Set<List<Shape>> compared = new HashSet<>();

  /**
   * If {@code format1}, the stored side says neither how wide its keys are nor all that it
   * requires.
   */
  Compatibility(
      Outline writer, Outline reader, Direction direction, boolean format1, Breaks.Order order) {
    this.order = order;
    this.writer = writer;
    this.reader = reader;
    this.direction = direction;
    this.format1 = format1;
  }

  /** Returns a difference that would break the reader, such as {@code order.price changes type}. */
  Optional<String> misfit(String path, Shape written, Shape read) {
    open.clear();
    Optional<String> found = compare(new Pair(path, written, read));
    while (found.isEmpty() && !open.isEmpty()) {
      found = compare(open.remove());
    }
    return found;
  }

  /** Compares the outsides of a pair, and queues the pairs inside it. */
  private Optional<String> compare(Pair pair) {
    String path = pair.path;
    Shape written = writer.underlying(pair.written, direction);
    Shape read = reader.underlying(pair.read, direction);
    Declaration from = writer.declarationOf(written);
    Declaration to = reader.declarationOf(read);
    if (pair.written instanceof Shape.OrNull && !pair.read.allowsNull() && !read.allowsNull()) {
      return Optional.of(path + " may be null on only one side");
    } else if (read.equals(Shape.Plain.ANY) || isRepeated(pair)) {
      return Optional.empty();
    } else if (from instanceof Declaration.Composite sent
        && to instanceof Declaration.Composite wanted) {
      return compareMembers(path, sent, wanted);
    } else if (from instanceof Declaration.Enumeration sent
        && to instanceof Declaration.Enumeration known
        && sent.isNumeric() == known.isNumeric()) {
      Set<Object> unknown = new LinkedHashSet<>(sent.values());
      known.values().forEach(unknown::remove);
      return unknown.stream()
          .findFirst()
          .filter(value -> known.fallback().isEmpty())
          .map(value -> path + " has the constant '" + value + "' on only one side");
    } else if (from instanceof Declaration.Union sent
        && to instanceof Declaration.Union known
        && sent.tagging() == known.tagging()
        && sent.tagMember().equals(known.tagMember())) {
      return compareCases(path, sent, known);
    } else if (written instanceof Shape.ListOf sent && read instanceof Shape.ListOf wanted) {
      open.add(new Pair(path + "[]", sent.item(), wanted.item()));
      return Optional.empty();
    } else if (written instanceof Shape.MapOf sent && read instanceof Shape.MapOf wanted) {
      open.add(new Pair(path + "[]", sent.value(), wanted.value()));
      return compareKeys(path, sent.key(), wanted.key());
    }
    boolean fits =
        read instanceof Shape.Plain plain
            ? isWithin(scalarOf(writer, written), plain.scalar())
            : from instanceof Declaration.Custom && to instanceof Declaration.Custom;
    return fits ? Optional.empty() : Optional.of(path + " changes type");
  }

  /**
   * A named type that is met again has been judged, or lies inside itself and fits if all else
   * does.
   */
  private boolean isRepeated(Pair pair) {
    List<Shape> shapes = List.of(pair.written.nonNull(), pair.read.nonNull());
    return shapes.stream().anyMatch(Shape.Ref.class::isInstance) && !compared.add(shapes);
  }

  /** Returns the scalar that a shape travels as, or null if it is more than one value. */
  private @Nullable Scalar scalarOf(Outline side, Shape shape) {
    Shape plain = side.underlying(shape, direction);
    if (side.declarationOf(plain) instanceof Declaration.Enumeration enumeration) {
      return enumeration.isNumeric() ? Scalar.BIG_INTEGER : Scalar.STRING;
    }
    return plain instanceof Shape.Plain single ? single.scalar() : null;
  }

  private static boolean isWithin(@Nullable Scalar written, Scalar read) {
    return written == read
        || (written != null
            && WIDTHS.stream()
                .anyMatch(
                    kind -> kind.contains(written) && kind.indexOf(written) < kind.indexOf(read)));
  }

  private Optional<String> compareKeys(String path, Shape written, Shape read) {
    boolean integers = isWithin(scalarOf(reader, read), Scalar.BIG_INTEGER);
    if (read.equals(Shape.Plain.STRING)) {
      return Optional.empty();
    } else if (integers != isWithin(scalarOf(writer, written), Scalar.BIG_INTEGER)) {
      return Optional.of(path + " changes its keys");
    } else if (!(format1 && integers)) {
      open.add(new Pair(path + "[]", written, read));
    }
    return Optional.empty();
  }

  private Optional<String> compareMembers(
      String path, Declaration.Composite from, Declaration.Composite to) {
    Map<String, Member> written = membersOf(from);
    Map<String, Member> wanted = membersOf(to);
    Set<String> known =
        wanted.values().stream().flatMap(member -> member.names().stream()).collect(toSet());
    boolean skipsSome = !known.containsAll(written.keySet());
    for (Member member : wanted.values()) {
      List<String> arriving = member.names().stream().filter(written::containsKey).toList();
      Member given = arriving.isEmpty() ? null : written.get(arriving.get(0));
      String at = path + "." + member.name();
      if (arriving.size() > 1) {
        return Optional.of(at + " takes the name of another member as an alias");
      } else if (given == null && skipsSome) {
        return Optional.of(at + " seems to be renamed");
      } else if (given != null
          && direction == Direction.SENT
          && order == Breaks.Order.SERVERS_FIRST
          && !member.names().containsAll(given.aliases())) {
        return Optional.of(at + " has lost an alias");
      } else if (given == null && isRequired(member)) {
        return Optional.of(at + " is required, and on only one side");
      } else if (given != null
          && direction == Direction.SENT
          && !format1
          && isRequired(member)
          && !isRequired(given)) {
        // If it also stops allowing null, that is the change to name.
        return compare(new Pair(at, given.shape(), member.shape()))
            .or(() -> Optional.of(at + " is now required"));
      } else if (given != null) {
        open.add(new Pair(at, given.shape(), member.shape()));
      }
    }
    if (skipsSome && direction == Direction.SENT && order == Breaks.Order.CALLERS_FIRST) {
      return Optional.of(path + " has a member that the server would skip");
    }
    // The unknown members of an object are skipped, unless both sides collect them.
    from.others()
        .ifPresent(
            given ->
                to.others()
                    .ifPresent(others -> open.add(new Pair(path, given.shape(), others.shape()))));
    return Optional.empty();
  }

  private static boolean isRequired(Member member) {
    return member.isRequired()
        || (member.received() != null && member.received().whenOmitted() == null);
  }

  /** Returns the members of an object that travel in this direction, by name. */
  private Map<String, Member> membersOf(Declaration.Composite composite) {
    Map<String, Member> members = new LinkedHashMap<>();
    composite.named().stream()
        .filter(member -> member.shape(direction) != null)
        .forEach(member -> members.put(member.name(), member));
    return members;
  }

  private Optional<String> compareCases(String path, Declaration.Union from, Declaration.Union to) {
    Map<String, String> known =
        to.cases().stream().collect(toMap(Declaration.Case::label, Declaration.Case::composite));
    for (Declaration.Case option : from.cases()) {
      String read = known.get(option.label());
      if (read != null) {
        open.add(new Pair(path, new Shape.Ref(option.composite()), new Shape.Ref(read)));
      } else if (to.cases().stream().noneMatch(Declaration.Case::ifUnknown)) {
        return Optional.of(path + " has the subtype " + option.label() + " on only one side");
      }
    }
    return Optional.empty();
  }
}
