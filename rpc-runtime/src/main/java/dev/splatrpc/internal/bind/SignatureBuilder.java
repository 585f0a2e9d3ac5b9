package dev.splatrpc.internal.bind;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.Signature;
import dev.splatrpc.annotations.ParamsForm;
import dev.splatrpc.codec.Codec;
import dev.splatrpc.codec.CodecException;
import dev.splatrpc.codec.Codecs;
import dev.splatrpc.internal.codec.SequenceCodec;
import dev.splatrpc.internal.json.JsonFormat;
import dev.splatrpc.internal.value.Meter;
import dev.splatrpc.internal.value.Tree;
import dev.splatrpc.spi.Containers;
import dev.splatrpc.spi.ErrorCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a {@link MethodSignature}. */
public final class SignatureBuilder implements Signature.Builder {
  final String method;
  final List<Parameter> parameters = new ArrayList<>();
  final List<List<Integer>> exactlyOne = new ArrayList<>();
  final List<ErrorCodec<?>> errors = new ArrayList<>();
  final List<String> aliases = new ArrayList<>();
  final Map<String, Integer> paramAliases = new HashMap<>();
  boolean ignoreUnknown;
  ParamsForm form = ParamsForm.MAP;
  boolean idempotent;
  long timeoutMillis;
  @Nullable String permission;
  private Parameter.Kind next = Parameter.Kind.POSITIONAL;

  public SignatureBuilder(String method) {
    this.method = requireNonNull(method, "method");
  }

  @Override
  public Signature.Builder param(String name, Codec<?> codec) {
    return add(name, next, codec, null, -1);
  }

  @Override
  public Signature.Builder param(String name, Codec<?> codec, String defaultJson) {
    Tree literal;
    try {
      literal = JsonFormat.parse(defaultJson);
      literal.read(codec, Meter.NONE);
    } catch (RpcException | CodecException e) {
      throw new IllegalArgumentException(
          method
              + "(): the default of '"
              + name
              + "' must be JSON that fits its codec: "
              + e.getMessage(),
          e);
    }
    return add(name, next, codec, literal, -1);
  }

  @Override
  public Signature.Builder paramFrom(String name, Codec<?> codec, String earlier) {
    return add(name, next, codec, null, indexOf(earlier));
  }

  @Override
  public Signature.Builder variadic(String name, Codec<?> listCodec) {
    check(
        listCodec instanceof SequenceCodec<?, ?>,
        "'" + name + "' needs a codec such as Codecs.list(item)");
    addOnly(name, Parameter.Kind.VARIADIC, listCodec);
    return keywordOnly();
  }

  @Override
  public Signature.Builder keywordOnly() {
    next = Parameter.Kind.KEYWORD_ONLY;
    return this;
  }

  @Override
  public Signature.Builder kwargs(String name, Codec<?> valueCodec) {
    return addOnly(name, Parameter.Kind.KWARGS, valueCodec);
  }

  @Override
  public Signature.Builder paramAlias(String alias) {
    int last = parameters.size() - 1;
    check(
        last >= 0 && parameters.get(last).kind() != Parameter.Kind.KWARGS,
        "the alias '" + alias + "' must follow a parameter that has a wire name");
    check(!alias.equals(MethodSignature.STAR), "the name '*' is reserved");
    checkFree(alias);
    paramAliases.put(alias, last);
    return this;
  }

  @Override
  public Signature.Builder alias(String alias) {
    aliases.add(requireNonNull(alias, "alias"));
    return this;
  }

  @Override
  public Signature.Builder ignoreUnknown() {
    ignoreUnknown = true;
    return this;
  }

  @Override
  public Signature.Builder exactlyOne(String... names) {
    List<Integer> group = Arrays.stream(names).map(this::indexOf).distinct().toList();
    check(group.size() > 1, "exactlyOne needs two or more parameters");
    for (int index : group) {
      check(!parameters.get(index).isRequired(), "every parameter in exactlyOne must be optional");
    }
    exactlyOne.add(group);
    return this;
  }

  @Override
  public Signature.Builder form(ParamsForm form) {
    this.form = form;
    return this;
  }

  @Override
  public Signature.Builder idempotent() {
    idempotent = true;
    return this;
  }

  @Override
  public Signature.Builder timeoutMillis(long millis) {
    check(millis > 0, "the timeout must be positive");
    timeoutMillis = millis;
    return this;
  }

  @Override
  public Signature.Builder permission(String permission) {
    this.permission = requireNonNull(permission, "permission");
    return this;
  }

  @Override
  public Signature.Builder error(ErrorCodec<?> codec) {
    errors.add(codec);
    return this;
  }

  @Override
  public <R> MethodSignature<R> returning(Codec<R> result) {
    return build(result, false);
  }

  @Override
  public MethodSignature<Void> notification() {
    return build(Codecs.VOID, true);
  }

  private <R> MethodSignature<R> build(Codec<R> result, boolean notification) {
    check(
        form != ParamsForm.WHOLE
            || (parameters.size() == 1 && parameters.get(0).kind() == Parameter.Kind.POSITIONAL),
        "the WHOLE form needs exactly one plain parameter");
    return new MethodSignature<>(this, result, notification);
  }

  private Signature.Builder addOnly(String name, Parameter.Kind kind, Codec<?> codec) {
    check(
        parameters.stream().noneMatch(other -> other.kind() == kind),
        "'" + name + "' is the second parameter of its kind");
    return add(name, kind, codec, null, -1);
  }

  private Signature.Builder add(
      String name, Parameter.Kind kind, Codec<?> codec, @Nullable Tree literal, int from) {
    check(
        kind == Parameter.Kind.VARIADIC || !name.equals(MethodSignature.STAR),
        "the name '*' is reserved");
    checkFree(name);
    parameters.add(
        new Parameter(name, kind, Containers.cast(requireNonNull(codec, "codec")), literal, from));
    return this;
  }

  private void checkFree(String name) {
    check(
        !paramAliases.containsKey(name)
            && parameters.stream().noneMatch(other -> other.name().equals(name)),
        "two parameters are named '" + name + "'");
  }

  private int indexOf(String name) {
    int index = parameters.stream().map(Parameter::name).toList().indexOf(name);
    check(index >= 0, "no earlier parameter is named '" + name + "'");
    return index;
  }

  private void check(boolean rule, String problem) {
    if (!rule) {
      throw new IllegalArgumentException(method + "(): " + problem);
    }
  }
}
