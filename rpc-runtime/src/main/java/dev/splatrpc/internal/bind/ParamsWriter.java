package dev.splatrpc.internal.bind;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.value.AbstractWriter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.Texts;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Lays out the arguments of one outgoing call. */
public final class ParamsWriter {
  private final MethodSignature<?> signature;
  private final AbstractWriter out;
  private String argument = "";
  private boolean empty = true;

  public ParamsWriter(MethodSignature<?> signature, AbstractWriter out) {
    this.signature = signature;
    this.out = out;
  }

  /**
   * Writes held arguments in the form that the method and the format ask for. Returns null if that
   * leaves {@code params} out.
   *
   * @throws RpcException if they cannot be written
   */
  public @Nullable Payload write(BoundArguments arguments, boolean positionalFormat) {
    try {
      if (signature.form() == ParamsForm.WHOLE && !positionalFormat && arguments.sends(0)) {
        writeValue(signature.parameters.get(0), arguments.value(0));
        return out.finish();
      }
      int count = positions(arguments);
      boolean prefersList =
          positionalFormat || (signature.isOpen() && arguments.sends(signature.variadic));
      if (signature.form() == ParamsForm.ARRAY || (prefersList && count >= 0)) {
        return writeList(arguments, count);
      }
      begin();
      for (int i = 0; i < signature.size(); i++) {
        if (arguments.has(i)) {
          member(i, arguments.value(i));
        }
      }
      return end();
    } catch (RuntimeException e) {
      throw explain(e);
    }
  }

  /** Opens the wire map. */
  public void begin() {
    if (signature.isOpen()) {
      out.beginMap();
    } else {
      out.beginMap(signature.names);
    }
  }

  /** Writes one argument into the wire map, unless it is one that is left out. */
  public void member(int index, @Nullable Object value) {
    Parameter parameter = signature.parameters.get(index);
    if (parameter.omits(value)) {
      return;
    }
    empty = false;
    if (index != signature.kwargs) {
      out.member(signature.names, index);
      writeValue(parameter, value);
      return;
    }
    for (Map.Entry<?, ?> entry : ((Map<?, ?>) requireNonNull(value)).entrySet()) {
      argument = parameter.name();
      if (!(entry.getKey() instanceof String name)) {
        throw new CodecException("a keyword must be a string");
      } else if (signature.names.indexOf(name) >= 0) {
        throw Refusals.refusal(
            signature,
            "got " + Texts.quote(name) + " in its keyword map, but that name is taken",
            "duplicate",
            "names",
            List.of(name));
      }
      argument = name;
      out.name(name).value(parameter.codec(), entry.getValue());
    }
  }

  /** Closes the wire map. Many servers refuse an empty one, so for that it returns null. */
  public @Nullable Payload end() {
    if (empty) {
      return null;
    }
    try {
      out.endMap();
      return out.finish();
    } catch (RuntimeException e) {
      throw explain(e);
    }
  }

  /** Returns the error for a failure to write the current argument. */
  public RpcException explain(RuntimeException failure) {
    RpcException error =
        failure instanceof RpcException known
            ? known
            : Refusals.invalid(signature, argument, failure);
    return new RpcException(
        error.code(),
        error.getMessage(),
        error.data(),
        RpcException.Delivery.NOT_SENT,
        failure instanceof RpcException ? failure.getCause() : failure);
  }

  private void writeValue(Parameter parameter, @Nullable Object value) {
    argument = parameter.name();
    out.value(parameter.codec(), value);
  }

  private Payload writeList(BoundArguments arguments, int count) {
    if (count < 0) {
      throw new CodecException(
          "it is left out before another argument, which an array cannot express");
    }
    out.beginList();
    for (int i = 0; i < count; i++) {
      int index = signature.positional[i];
      writeValue(signature.parameters.get(index), arguments.value(index));
    }
    if (signature.variadic >= 0 && arguments.sends(signature.variadic)) {
      Parameter rest = signature.parameters.get(signature.variadic);
      argument = rest.name();
      rest.sequence().writeItems(out, requireNonNull(arguments.value(signature.variadic)));
    }
    out.endList();
    return out.finish();
  }

  /** Returns how many fixed positions the arguments fill, or -1 if a list cannot express them. */
  private int positions(BoundArguments arguments) {
    int count = 0;
    for (int i = 0; i < signature.size(); i++) {
      if (arguments.sends(i)) {
        int position =
            i == signature.variadic
                ? signature.positional.length - 1
                : Arrays.binarySearch(signature.positional, i);
        if (position < 0 && i != signature.variadic) {
          return -1;
        }
        count = Math.max(count, position + 1);
      }
    }
    for (int i = 0; i < count; i++) {
      Parameter parameter = signature.parameters.get(signature.positional[i]);
      if (!arguments.sends(signature.positional[i]) && !parameter.defaultsToNull()) {
        argument = parameter.name();
        return -1;
      }
    }
    return count;
  }
}
