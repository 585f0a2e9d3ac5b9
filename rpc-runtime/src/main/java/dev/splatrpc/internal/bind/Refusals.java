package dev.splatrpc.internal.bind;

import dev.splatrpc.RpcException;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.SlotSet;
import dev.splatrpc.internal.value.Texts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says why a call does not bind, finding faults in the order that CPython does. */
final class Refusals {
  private final MethodSignature<?> signature;

  /** Whether each positional argument is null. */
  private final BitSet nullPositions = new BitSet();

  private int positions;
  private final List<String> keywords = new ArrayList<>();
  private final Set<String> nullKeywords = new HashSet<>();
  private final SlotSet given = new SlotSet();

  private Refusals(MethodSignature<?> signature) {
    this.signature = signature;
  }

  /** Throws the error for a call that is malformed or cannot bind, whatever its values. */
  static void check(MethodSignature<?> signature, Payload params, Meter meter) {
    Refusals call = new Refusals(signature);
    call.read(params.open(meter));
    call.checkKeywords();
    call.checkCount();
    call.checkMissing();
    signature.exactlyOne.forEach(call::checkExactlyOne);
  }

  /** Returns the error for a value that does not fit. Only a deliberate refusal shows its text. */
  static RpcException invalid(MethodSignature<?> signature, String path, Throwable failure) {
    String why =
        failure instanceof IllegalArgumentException
            ? Texts.describe(failure)
            : "its type rejected it";
    return refusal(
        signature, "got an invalid value for '" + path + "': " + why, "invalid", "path", path);
  }

  private void read(AbstractReader in) {
    if (in.peek() == ValueReader.Kind.LIST) {
      readPositions(in);
    } else {
      in.beginMap();
      for (String name = in.nextName(); name != null; name = in.nextName()) {
        keywords.add(name);
        if (name.equals(MethodSignature.STAR) && in.peek() == ValueReader.Kind.LIST) {
          readPositions(in);
        } else if (name.equals(MethodSignature.STAR)) {
          throw invalid(signature, name, in.mismatch("an array"));
        } else if (skip(in)) {
          int aliased = signature.aliased(name);
          nullKeywords.add(aliased < 0 ? name : signature.names.text(aliased));
        }
      }
    }
    in.finish();
  }

  private void readPositions(AbstractReader in) {
    in.beginList();
    while (in.nextItem()) {
      nullPositions.set(positions++, skip(in));
    }
  }

  /** Skips a value, and returns whether it was null. */
  private static boolean skip(AbstractReader in) {
    boolean isNull = in.peek() == ValueReader.Kind.NULL;
    in.skipValue();
    return isNull;
  }

  private void checkKeywords() {
    for (int i = 0; i < Math.min(positions, signature.positional.length); i++) {
      given.add(signature.positional[i]);
    }
    if (positions > signature.positional.length && signature.variadic >= 0) {
      given.add(signature.variadic);
    }
    Set<String> seen = new HashSet<>();
    for (String name : keywords) {
      int index = Math.max(signature.names.indexOf(name), signature.aliased(name));
      if (!seen.add(name) || (index >= 0 && !signature.isStar(index) && !given.add(index))) {
        throw refusal("got multiple values for " + Texts.quote(name), "duplicate", List.of(name));
      } else if (index < 0 && signature.kwargs < 0 && !signature.ignoreUnknown) {
        List<String> valid = signature.parameters();
        throw refusal(
            "got an unexpected keyword argument " + Texts.quote(name) + Spelling.hint(name, valid),
            "unexpected",
            List.of(name));
      }
    }
  }

  private void checkCount() {
    int most = signature.positional.length;
    if (positions > most && signature.variadic < 0) {
      long least =
          Arrays.stream(signature.positional)
              .filter(i -> signature.parameters.get(i).isRequired())
              .count();
      String takes =
          least == most
              ? count(most, "positional argument")
              : "from " + least + " to " + most + " positional arguments";
      throw refusal(
          "takes " + takes + " but " + positions + (positions == 1 ? " was" : " were") + " given",
          "too_many",
          List.of());
    }
  }

  private void checkMissing() {
    List<String> missing =
        names(
            IntStream.range(0, signature.size())
                .boxed()
                .filter(i -> signature.parameters.get(i).isRequired() && !given.contains(i)));
    if (!missing.isEmpty()) {
      throw refusal(
          "missing " + count(missing.size(), "required argument") + ": " + list(missing),
          "missing",
          missing);
    }
  }

  private void checkExactlyOne(List<Integer> group) {
    List<String> present = names(group.stream().filter(this::hasValue));
    if (present.size() != 1) {
      List<String> all = names(group.stream());
      throw refusal(
          "takes exactly one of "
              + list(all)
              + ", but got "
              + (present.isEmpty() ? "none" : list(present)),
          "exactly_one",
          all);
    }
  }

  private boolean hasValue(int index) {
    Parameter parameter = signature.parameters.get(index);
    int position = Arrays.binarySearch(signature.positional, index);
    boolean isNull =
        nullKeywords.contains(parameter.name()) || (position >= 0 && nullPositions.get(position));
    return given.contains(index) && (!isNull || parameter.tellsNullFromAbsent());
  }

  private List<String> names(Stream<Integer> indices) {
    return indices.map(signature.names::text).toList();
  }

  private static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static String list(List<String> names) {
    List<String> quoted = names.stream().map(Texts::quote).toList();
    int last = quoted.size() - 1;
    return last == 0
        ? quoted.get(0)
        : String.join(", ", quoted.subList(0, last)) + " and " + quoted.get(last);
  }

  private RpcException refusal(String problem, String reason, List<String> names) {
    return refusal(
        signature,
        problem,
        reason,
        "names",
        names.stream().map(name -> Texts.clip(name, 200)).toList());
  }

  static RpcException refusal(
      MethodSignature<?> signature, String problem, String reason, String key, Object detail) {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("reason", reason);
    data.put(key, detail);
    return new RpcException(
        RpcException.INVALID_PARAMS, Texts.clip(signature.method(), 200) + "() " + problem, data);
  }
}
