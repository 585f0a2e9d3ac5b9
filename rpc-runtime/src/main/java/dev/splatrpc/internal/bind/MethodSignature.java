package dev.splatrpc.internal.bind;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.Signature;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.codec.StreamCodec;
import dev.splatrpc.internal.codec.Wrappers;
import dev.splatrpc.internal.value.Names;
import dev.splatrpc.spi.ErrorCodec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A {@link Signature}, with the tables that binding needs. */
public final class MethodSignature<R> implements Signature<R> {
  /** The member of a wire map that holds positional arguments. */
  static final String STAR = "*";

  private static final Codec<Object> ANY = Codecs.nullable(Codecs.OBJECT);

  public final SizeHint paramsSize = new SizeHint();
  public final SizeHint resultSize = new SizeHint();

  final List<Parameter> parameters;
  final List<List<Integer>> exactlyOne;
  final boolean ignoreUnknown;

  /**
   * The names of the parameters by index, then {@link #STAR}. The keyword map has no name on the
   * wire.
   */
  final Names names;

  /** The indices of the parameters that can be given by position. */
  final int[] positional;

  final int variadic;
  final int kwargs;

  private final String method;
  private final List<String> aliases;
  private final Map<String, Integer> paramAliases;
  private final Codec<R> result;
  private final boolean open;
  private final boolean notification;
  private final boolean hasStreams;
  private final ParamsForm form;
  private final boolean idempotent;
  private final long timeoutMillis;
  private final @Nullable String permission;
  private final List<ErrorCodec<?>> errors;

  MethodSignature(SignatureBuilder builder, Codec<R> result, boolean notification) {
    this.result = requireNonNull(result, "result");
    this.notification = notification;
    method = builder.method;
    aliases = List.copyOf(builder.aliases);
    paramAliases = Map.copyOf(builder.paramAliases);
    parameters = List.copyOf(builder.parameters);
    exactlyOne = List.copyOf(builder.exactlyOne);
    errors = List.copyOf(builder.errors);
    ignoreUnknown = builder.ignoreUnknown;
    form = builder.form;
    hasStreams = returnsStream() || takesStreams();
    idempotent = builder.idempotent;
    timeoutMillis = builder.timeoutMillis;
    permission = builder.permission;
    positional = indices(parameters, Parameter.Kind.POSITIONAL).toArray();
    variadic = indices(parameters, Parameter.Kind.VARIADIC).findFirst().orElse(-1);
    kwargs = indices(parameters, Parameter.Kind.KWARGS).findFirst().orElse(-1);
    open = variadic >= 0 && parameters.get(variadic).name().equals(STAR);
    List<String> wireNames = new ArrayList<>();
    for (Parameter parameter : parameters) {
      wireNames.add(parameter.kind() == Parameter.Kind.KWARGS ? STAR : parameter.name());
    }
    wireNames.add(STAR);
    names = new Names(wireNames);
  }

  private static IntStream indices(List<Parameter> parameters, Parameter.Kind kind) {
    return IntStream.range(0, parameters.size()).filter(i -> parameters.get(i).kind() == kind);
  }

  /** Returns {@code method(*args, **kwargs)}, over dynamic values. */
  public static MethodSignature<Object> open(String method) {
    return openBuilder(method).returning(ANY);
  }

  /** Returns {@link #open} as a notification. */
  public static MethodSignature<Void> openNotification(String method) {
    return openBuilder(method).notification();
  }

  private static SignatureBuilder openBuilder(String method) {
    SignatureBuilder builder = new SignatureBuilder(method);
    builder.variadic(STAR, Codecs.list(ANY)).kwargs("**", ANY);
    return builder;
  }

  boolean isOpen() {
    return open;
  }

  /** Returns whether an index of {@link #names} stands for {@link #STAR}. */
  boolean isStar(int index) {
    return index == parameters.size() || index == kwargs;
  }

  /** Returns the index of the parameter that has this alias, or -1. */
  int aliased(String name) {
    return paramAliases.getOrDefault(name, -1);
  }

  /** Returns the method's other wire names. */
  public List<String> aliases() {
    return aliases;
  }

  @Override
  public String method() {
    return method;
  }

  @Override
  public List<String> parameters() {
    return parameters.stream().map(Parameter::name).toList();
  }

  /** Returns this signature, unless it only stands for a name that somebody asked for. */
  public Optional<Signature<?>> ifDeclared() {
    return isOpen() ? Optional.empty() : Optional.of(this);
  }

  public int size() {
    return parameters.size();
  }

  public Codec<R> result() {
    return result;
  }

  public boolean isVoid() {
    return result instanceof Wrappers.Nothing;
  }

  public boolean isNotification() {
    return notification;
  }

  public boolean hasStreams() {
    return hasStreams;
  }

  public boolean returnsStream() {
    return result instanceof StreamCodec<?, ?>;
  }

  public boolean takesStreams() {
    return parameters.stream().anyMatch(Parameter::isStream);
  }

  public ParamsForm form() {
    return form;
  }

  public boolean isIdempotent() {
    return idempotent;
  }

  /** Returns the method's own timeout, or zero. */
  public long timeoutMillis() {
    return timeoutMillis;
  }

  public @Nullable String permission() {
    return permission;
  }

  /** Returns the declared errors, with a subclass before its parent. */
  public List<ErrorCodec<?>> errors() {
    return errors;
  }

  @Override
  public String toString() {
    return method + "(" + String.join(", ", parameters()) + ")";
  }
}
