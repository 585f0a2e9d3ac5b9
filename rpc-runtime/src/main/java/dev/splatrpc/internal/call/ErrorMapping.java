package dev.splatrpc.internal.call;

import dev.splatrpc.RpcException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The errors that an endpoint answers with, for failures that its methods do not declare. */
public record ErrorMapping(List<ErrorMapping.Rule<?>> rules) {
  public static final ErrorMapping NONE = new ErrorMapping(List.of());

  /** What becomes of one type of failure. */
  public record Rule<E extends Throwable>(
      Class<E> type, Function<? super E, @Nullable RpcException> mapper) {
    @Nullable RpcException apply(Throwable failure) {
      return type.isInstance(failure) ? mapper.apply(type.cast(failure)) : null;
    }
  }

  /** Takes rules in any order. A subclass's go before its parent's, and others keep their order. */
  public static ErrorMapping of(List<Rule<?>> rules) {
    List<Rule<?>> ordered = new ArrayList<>();
    for (Rule<?> rule : rules) {
      int place = 0;
      while (place < ordered.size() && !isParent(ordered.get(place).type, rule.type)) {
        place++;
      }
      ordered.add(place, rule);
    }
    return new ErrorMapping(List.copyOf(ordered));
  }

  private static boolean isParent(Class<?> parent, Class<?> child) {
    return !parent.equals(child) && parent.isAssignableFrom(child);
  }

  /** Returns the mapping for a call's streams, which fail on threads that are in no context. */
  public ErrorMapping within(Context call) {
    Rule<Throwable> all =
        new Rule<>(
            Throwable.class,
            failure ->
                Context.within(call, () -> Optional.ofNullable(apply(failure))).orElse(null));
    return rules.isEmpty() ? this : new ErrorMapping(List.of(all));
  }

  @Nullable RpcException apply(Throwable failure) {
    for (Rule<?> rule : rules) {
      RpcException error = rule.apply(failure);
      if (error != null) {
        return error;
      }
    }
    return null;
  }
}
