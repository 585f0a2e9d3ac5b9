package dev.splatrpc.samples;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.splatrpc.CallContext;
import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.RpcStreams;
import dev.splatrpc.annotations.RpcMethod;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A chat room: messages come as a stream, and a mention is a call back to that member. */
public final class Chat {
  private Chat() {}

  /** What the server offers. */
  public interface Room {
    /** Enters the room, and returns all that is said from then on. */
    @RpcMethod
    Flow.Publisher<String> join(String name);

    @RpcMethod
    void say(String text);
  }

  /** What each client offers. */
  public interface Member {
    @RpcMethod
    void mentioned(String text);
  }

  private static final class OpenRoom implements Room {
    private record Seat(Member member, BlockingQueue<String> unread) {}

    private final Map<String, Seat> seats = new ConcurrentHashMap<>();

    @Override
    public Flow.Publisher<String> join(String name) {
      RpcChannel caller = CallContext.current().caller();
      Seat seat = new Seat(new Chat_MemberClient(caller), new ArrayBlockingQueue<>(100));
      seats.put(name, seat);
      caller.closed().thenRun(() -> seats.remove(name, seat));
      return RpcStreams.publisher(
          () ->
              Stream.generate(() -> poll(seat))
                  .takeWhile(text -> seats.containsKey(name))
                  .filter(Objects::nonNull)
                  .iterator());
    }

    private static @Nullable String poll(Seat seat) {
      try {
        return seat.unread.poll(1, SECONDS);
      } catch (InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }

    @Override
    public void say(String text) {
      seats.forEach(
          (name, seat) -> {
            // A member who has fallen far behind misses the message.
            if (seat.unread.offer(text) && text.contains("@" + name)) {
              seat.member.mentioned(text);
            }
          });
    }
  }

  public static void main(String[] args) {
    Member reader = text -> System.out.println("mentioned: " + text);
    try (RpcServer server =
            RpcServer.builder().add(new Chat_RoomDispatcher(new OpenRoom())).listen(0).start();
        RpcChannel first =
            RpcChannel.builder()
                .add(new Chat_MemberDispatcher(reader))
                .connect("ws://127.0.0.1:" + server.port());
        RpcChannel second = RpcChannel.connect("splat://127.0.0.1:" + server.port());
        var messages = RpcStreams.blocking(new Chat_RoomClient(first).join("reader"))) {
      List.of("hello", "are you there, @reader?", "bye").forEach(new Chat_RoomClient(second)::say);
      for (String message : messages) {
        System.out.println("heard: " + message);
        if (message.equals("bye")) {
          break;
        }
      }
    }
  }
}
