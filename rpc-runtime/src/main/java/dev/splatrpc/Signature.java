package dev.splatrpc;

import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.bind.SignatureBuilder;
import dev.splatrpc.spi.ErrorCodec;
import java.util.List;

/**
 * The name, parameters and result of a method. The processor builds one for each
 * {@code @RpcMethod}; build your own to register a lambda under the same binding rules:
 *
 * <pre>{@code
 * // def scale(x, factor=2)
 * Signature<Integer> scale =
 *     Signature.named("scale").param("x", Codecs.INT).param("factor", Codecs.INT, "2")
 *         .returning(Codecs.INT);
 * }</pre>
 *
 * <p>Immutable. Only the runtime implements this interface.
 */
public interface Signature<R> {
  /** Starts the signature of the method with this wire name. */
  static Builder named(String method) {
    return new SignatureBuilder(method);
  }

  /** Returns the method's wire name. */
  String method();

  /** Returns the parameters' wire names, in order. */
  default List<String> parameters() {
    return List.of();
  }

  /**
   * Takes the parameters in order. A method throws {@link IllegalArgumentException} for what Python
   * would refuse in a {@code def}, such as a repeated name.
   */
  interface Builder {
    /**
     * Adds a parameter. It is required, unless the codec is for an {@code Optional} or an {@link
     * Arg}.
     */
    Builder param(String name, Codec<?> codec);

    /** Adds a parameter whose default is a JSON literal, so a string needs its quotes. */
    Builder param(String name, Codec<?> codec, String defaultJson);

    /** Adds a parameter whose default is the value of an earlier one. */
    Builder paramFrom(String name, Codec<?> codec, String earlier);

    /**
     * Adds {@code *name}, with a codec such as {@link Codecs#list}. Later parameters are
     * keyword-only.
     */
    Builder variadic(String name, Codec<?> listCodec);

    /** Makes later parameters keyword-only. */
    Builder keywordOnly();

    /** Adds {@code **name}, with the codec of each value. */
    Builder kwargs(String name, Codec<?> valueCodec);

    /** Gives the parameter that was added last another name, under which a server reads it too. */
    Builder paramAlias(String alias);

    /** Gives the method another name, under which a server answers it too. */
    Builder alias(String alias);

    /** Drops named arguments that match no parameter. */
    Builder ignoreUnknown();

    /** Requires exactly one of these optional parameters, which have been added already. */
    Builder exactlyOne(String... names);

    /** Sets how {@code params} is laid out. */
    Builder form(ParamsForm form);

    /** Declares that running a call twice is harmless. */
    Builder idempotent();

    /** Sets the time a call may take, in place of the channel's. */
    Builder timeoutMillis(long millis);

    /** Names what the {@link Authorizer} must grant. */
    Builder permission(String permission);

    /** Declares an {@code @RpcError} type. For generated code. */
    Builder error(ErrorCodec<?> codec);

    /** Finishes a method that is answered. */
    <R> Signature<R> returning(Codec<R> result);

    /** Finishes a method that is not answered. */
    Signature<Void> notification();
  }
}
