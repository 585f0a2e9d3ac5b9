package dev.splatrpc.spring;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.annotations.Default;
import dev.splatrpc.annotations.RpcMethod;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.context.SecurityContextHolder;

/** A service with each kind of stream. */
public interface Jobs {
  /** Returns the caller's name, as often as asked. */
  @RpcMethod
  Flow.Publisher<String> names(int count, @Default("0") int padding);

  /** Returns a stream that has no items, and never ends. */
  @RpcMethod
  Flow.Publisher<String> silence();

  @RpcMethod
  long upload(Flow.Publisher<byte[]> parts);

  @RpcMethod
  String greetBack();

  @RpcMethod
  String promote();

  class Simple implements Jobs {
    private final AtomicInteger produced = new AtomicInteger();
    private final SubmissionPublisher<String> silence = new SubmissionPublisher<>();

    public int produced() {
      return produced.get();
    }

    public int listeners() {
      return silence.getNumberOfSubscribers();
    }

    @Override
    public Flow.Publisher<String> names(int count, int padding) {
      return RpcStreams.publisher(
          () -> Stream.generate(() -> nextName() + " ".repeat(padding)).limit(count).iterator());
    }

    private String nextName() {
      produced.incrementAndGet();
      return SecurityContextHolder.getContext().getAuthentication().getName();
    }

    @Override
    public Flow.Publisher<String> silence() {
      return silence;
    }

    @Override
    public long upload(Flow.Publisher<byte[]> parts) {
      long size = 0;
      try (var each = RpcStreams.blocking(parts)) {
        for (byte[] part : each) {
          size += part.length;
        }
      }
      return size;
    }

    @Override
    public String greetBack() {
      return new GreeterClient(CallContext.current().caller()).greet(nextName());
    }

    @Override
    @PreAuthorize("hasRole('BOSS')")
    public String promote() {
      return nextName();
    }
  }
}
