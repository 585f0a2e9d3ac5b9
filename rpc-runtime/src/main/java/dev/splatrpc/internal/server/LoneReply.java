package dev.splatrpc.internal.server;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.message.Format;
import dev.splatrpc.internal.message.Frame;
import dev.splatrpc.internal.message.Message;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The reply to a frame that holds one message. It is sent as soon as it is given. */
public record LoneReply(Origin origin, Format format) implements Reply {
  @Override
  public void send(@Nullable Message answer, @Nullable Observers observers, boolean urgent) {
    if (answer == null) {
      origin.reply(null, urgent);
    } else {
      sendFrame(
          Frame.of(answer),
          observers == null
              ? null
              : instead -> observers.answered(instead != null ? instead : answer),
          urgent);
    }
  }

  /**
   * Encodes some answers and sends them. If they are too large, each is replaced by that error.
   *
   * @param beforeSending is told of the failure that has replaced them all, or of null
   */
  void sendFrame(
      Frame answers, @Nullable Consumer<@Nullable Message> beforeSending, boolean urgent) {
    Encoded bytes = null;
    Message instead = null;
    try {
      try {
        bytes = format.encode(answers);
      } catch (RpcException tooLarge) {
        instead = format.failure(Message.NULL_ID, tooLarge);
        bytes = refusal(answers, tooLarge);
      }
    } catch (RuntimeException | Error e) {
      instead =
          new Message.Failure(
              Message.NULL_ID, RpcException.UNAVAILABLE, "The connection failed", null);
      // The caller must not be left to wait.
      origin.connection().link().execute(() -> origin.connection().failed(e));
    }
    if (beforeSending != null) {
      beforeSending.accept(instead);
    }
    if (bytes != null) {
      origin.reply(bytes, urgent);
    }
  }

  private Encoded refusal(Frame answers, RpcException error) {
    List<Message.Failure> failures =
        answers.messages().stream()
            .map(answer -> format.failure(requireNonNull(answer.id()), error))
            .toList();
    try {
      return format.encode(new Frame(failures, answers.batch()));
    } catch (RpcException evenSo) {
      return format.encode(Frame.of(format.failure(Message.NULL_ID, error)));
    }
  }
}
