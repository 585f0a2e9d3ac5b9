package dev.splatrpc.processor.write;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Method;
import dev.splatrpc.processor.model.Names;
import dev.splatrpc.processor.model.WireType;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.stream.Stream;

/**
 * Prints the code for Reactor's and Reactive Streams' types. Only generated code names them, so a
 * service that has none needs neither library.
 */
final class Reactive {
  private static final ClassName MONO = ClassName.get("reactor.core.publisher", "Mono");
  private static final ClassName FLUX = ClassName.get("reactor.core.publisher", "Flux");
  private static final ClassName PUBLISHER = ClassName.get("org.reactivestreams", "Publisher");
  private static final ClassName ADAPTERS = ClassName.get("org.reactivestreams", "FlowAdapters");

  private Reactive() {}

  /** Returns the names that a variable would hide. */
  static Stream<String> simpleNames() {
    return Stream.of(MONO, FLUX, ADAPTERS).map(ClassName::simpleName);
  }

  /** Returns whether a method is called when its result is subscribed to, and anew each time. */
  static boolean isCold(Method method) {
    return List.of(MONO, FLUX, PUBLISHER).contains(Names.raw(method.returnType()));
  }

  /** Returns the result of a cold method, from the call that gives its future. */
  static CodeBlock called(Method method, CodeBlock call) {
    if (Names.raw(method.returnType()).equals(MONO)) {
      return CodeBlock.of("$T.fromFuture(() ->$W$L)", MONO, call);
    }
    TypeName item = ((WireType.Wrapped) method.result()).inner().java();
    return fromFlow(
        method.returnType(),
        CodeBlock.of(
            "$T.<$T, $T>onSubscribe(() ->$W$L,$W$T::toFlowPublisher)",
            Api.CONVERSIONS,
            method.result().java(),
            item,
            call,
            ADAPTERS));
  }

  /** Returns what a dispatcher hands to the runtime, from the call of the service. */
  static CodeBlock served(Method method, CodeBlock call) {
    if (!Names.raw(method.returnType()).equals(MONO)) {
      return call;
    }
    // A notification runs to its end, even past its deadline.
    return method.options().notification()
        ? CodeBlock.of("$L.toFuture()", call)
        : CodeBlock.of("$T.cancelledWithCall($L.toFuture())", Api.CONVERSIONS, call);
  }

  static CodeBlock codec(WireType.Wrapped stream, CodeBlock item) {
    if (Names.raw(stream.java()).equals(ClassName.get(Flow.Publisher.class))) {
      return CodeBlock.of("$T.stream($L)", Api.CODECS, item);
    }
    return CodeBlock.of(
        "$T.<$T, $T>stream($L,$Wit -> $L,$W$T::toFlowPublisher)",
        Api.CONVERSIONS,
        Names.concrete(stream.java()),
        stream.inner().java(),
        item,
        fromFlow(stream.java(), CodeBlock.of("it")),
        ADAPTERS);
  }

  private static CodeBlock fromFlow(TypeName type, CodeBlock flow) {
    CodeBlock publisher = CodeBlock.of("$T.toPublisher($L)", ADAPTERS, flow);
    return Names.raw(type).equals(FLUX) ? CodeBlock.of("$T.from($L)", FLUX, publisher) : publisher;
  }
}
