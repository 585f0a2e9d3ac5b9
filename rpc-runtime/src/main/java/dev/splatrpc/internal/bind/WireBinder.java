package dev.splatrpc.internal.bind;

import static java.util.Objects.requireNonNullElse;

import dev.splatrpc.RpcException;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.codec.ValueReader;
import dev.splatrpc.internal.value.AbstractReader;
import dev.splatrpc.internal.value.Limits;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Payload;
import dev.splatrpc.internal.value.SlotSet;
import dev.splatrpc.internal.value.StreamScope;
import dev.splatrpc.internal.value.Texts;
import dev.splatrpc.internal.value.Tree;
import dev.splatrpc.spi.Binder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Binds {@code params} to a signature in one pass, without holding any of it. It only notices that
 * a call cannot bind; {@link Refusals} then reads the call again to say why.
 */
public final class WireBinder implements Binder {
  private enum State {
    START,
    POSITIONAL,
    NAMED,
    END,
    DEFAULTS,
    BOUND
  }

  private static final Payload NO_PARAMS = new Tree(List.of(), Limits.DEFAULTS);

  private final MethodSignature<?> signature;
  private final Payload params;
  private final Meter meter;
  private final AbstractReader in;
  private final SlotSet given = new SlotSet();
  private final boolean whole;

  private State state = State.START;
  private State afterPositional = State.END;
  private int position;
  private int index = -1;
  private boolean inTail;
  private @Nullable Map<String, @Nullable Object> extra;

  /** The argument being read, and how many steps of the reader's path lead to it. */
  private String argument = "";

  private int argumentDepth;

  /**
   * In a {@code positionalFormat}, even an argument that is the whole of {@code params} comes in a
   * list.
   */
  public WireBinder(
      MethodSignature<?> signature,
      @Nullable Payload params,
      boolean positionalFormat,
      StreamScope streams,
      Meter meter) {
    this.meter = meter;
    this.signature = signature;
    this.params = requireNonNullElse(params, NO_PARAMS);
    this.in = this.params.open(meter);
    in.streams = streams;
    in.isRequest = true;
    this.whole =
        signature.form() == ParamsForm.WHOLE
            && params != null
            && !(positionalFormat && in.peek() == ValueReader.Kind.LIST);
  }

  @Override
  public boolean next() {
    while (state != State.BOUND) {
      boolean found =
          switch (state) {
            case START -> start();
            case POSITIONAL -> nextPositional();
            case NAMED -> nextNamed();
            case END -> end();
            default -> nextDefault();
          };
      if (found) {
        return true;
      }
    }
    return false;
  }

  private boolean start() {
    if (whole) {
      state = State.END;
      return take(0, 0);
    } else if (in.peek() == ValueReader.Kind.LIST) {
      in.beginList();
      state = State.POSITIONAL;
    } else {
      in.beginMap(signature.names);
      state = State.NAMED;
    }
    return false;
  }

  private boolean nextPositional() {
    int depth = afterPositional == State.NAMED ? 2 : 1;
    if (!in.nextItem()) {
      state = afterPositional;
      return false;
    } else if (position < signature.positional.length) {
      return take(signature.positional[position++], depth);
    }
    require(signature.variadic >= 0);
    in.restartIndex();
    inTail = true;
    state = afterPositional;
    return take(signature.variadic, depth - 1);
  }

  private boolean nextNamed() {
    int found = in.nextName(signature.names, index + 1);
    if (found == AbstractReader.END) {
      state = State.END;
    } else if (found == AbstractReader.UNKNOWN) {
      String name = in.name();
      int aliased = signature.aliased(name);
      if (aliased >= 0) {
        return take(aliased, 1);
      }
      readExtra(name);
    } else if (signature.isStar(found)) {
      require(afterPositional != State.NAMED);
      at(MethodSignature.STAR, 1);
      in.beginList();
      afterPositional = State.NAMED;
      state = State.POSITIONAL;
    } else {
      return take(found, 1);
    }
    return false;
  }

  private void readExtra(String name) {
    extra = extra == null ? new LinkedHashMap<>() : extra;
    require((signature.kwargs >= 0 || signature.ignoreUnknown) && !extra.containsKey(name));
    at(name, 1);
    Codec<?> codec =
        signature.kwargs >= 0 ? signature.parameters.get(signature.kwargs).codec() : Codecs.VOID;
    extra.put(name, in.next(codec));
  }

  private boolean end() {
    in.finish();
    if (!signature.exactlyOne.isEmpty()) {
      Refusals.check(signature, params, meter);
    }
    state = given.size() == signature.size() ? State.BOUND : State.DEFAULTS;
    index = -1;
    return false;
  }

  private boolean nextDefault() {
    while (++index < signature.size()) {
      Parameter parameter = signature.parameters.get(index);
      if (!given.contains(index) && parameter.from() < 0) {
        require(!parameter.isRequired());
        return true;
      }
    }
    state = State.BOUND;
    return false;
  }

  private boolean take(int parameter, int depth) {
    require(given.add(parameter));
    index = parameter;
    at(signature.names.text(parameter), depth);
    return true;
  }

  private void at(String name, int depth) {
    argument = name;
    argumentDepth = depth;
  }

  private static void require(boolean binds) {
    if (!binds) {
      throw new CodecException("the arguments do not bind");
    }
  }

  @Override
  public int index() {
    return index;
  }

  @Override
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // See Binder.read.
  public <T> T read() {
    Parameter parameter = signature.parameters.get(index);
    if (state == State.DEFAULTS) {
      return (T) (index == signature.kwargs && extra != null ? extra : parameter.defaultValue());
    } else if (inTail) {
      inTail = false;
      return (T) parameter.sequence().readRest(in);
    }
    return (T) in.next(parameter.codec());
  }

  @Override
  public boolean given(int index) {
    return given.contains(index);
  }

  /**
   * Returns what to report for a failure: itself if it came from the handler, or else why the call
   * did not bind.
   */
  public Throwable explain(Throwable failure) {
    if (state == State.BOUND || failure instanceof RpcException || failure instanceof Error) {
      return failure;
    }
    try {
      if (whole) {
        params.check(meter);
      } else {
        Refusals.check(signature, params, meter);
      }
    } catch (RpcException refusal) {
      return refusal;
    }
    return Refusals.invalid(
        signature, Texts.clip(argument, 80) + in.pathOf(failure, argumentDepth), failure);
  }
}
