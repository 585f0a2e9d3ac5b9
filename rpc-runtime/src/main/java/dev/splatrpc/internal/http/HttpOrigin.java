package dev.splatrpc.internal.http;

import static java.util.Objects.requireNonNull;

import dev.splatrpc.RpcException;
import dev.splatrpc.internal.bind.MethodSignature;
import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.host.Peer;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.server.Origin;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.stream.Downstream;
import dev.splatrpc.internal.stream.StreamTable;
import dev.splatrpc.internal.thread.LentThread;
import dev.splatrpc.internal.value.Texts;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One HTTP request as the engine sees it. It turns the reply into the response, and decides when
 * that may leave. Any thread may call it.
 *
 * <p>The response is a 401 if the endpoint has a challenge, a call lacked credentials, and no call
 * has run, because the client may then safely send the whole request again. So the response to
 * notifications waits until that is known.
 */
final class HttpOrigin implements Origin {
  private static final Pattern ACCEPTS_GZIP =
      Pattern.compile("(?i)\\bgzip\\b(?!\\s*;\\s*q=0(\\.0*)?\\s*(,|$))");

  private final Connection connection;
  private final RequestSource source;
  private final HttpRequest request;
  private final StreamTable streams;

  /** The id of the request's call, if it is one JSON-RPC call, whose reply may then be a stream. */
  private final @Nullable Object loneId;

  private final @Nullable LentThread thread;
  private final @Nullable Runnable upgrade;
  private final @Nullable String challenge;

  // Guarded by this.
  private int notifications;
  private boolean unauthenticated;
  private boolean ran;
  private boolean challenged;
  private boolean hasReply;
  private @Nullable Encoded reply;

  /**
   * {@code upgrade} runs in place of any response but a challenge, if the request is for a
   * WebSocket.
   */
  HttpOrigin(
      Peer peer,
      RequestSource source,
      HttpRequest request,
      @Nullable Object loneId,
      @Nullable LentThread thread,
      @Nullable Runnable upgrade) {
    connection = peer.connection();
    streams = peer.streams();
    this.source = source;
    this.request = request;
    this.loneId = loneId;
    this.thread = thread;
    this.upgrade = upgrade;
    challenge = source.endpoint().challenge();
  }

  @Override
  public Connection connection() {
    return connection;
  }

  @Override
  public RequestSource source() {
    return source;
  }

  @Override
  public @Nullable LentThread lentThread() {
    return thread;
  }

  @Override
  public Map<String, String> metadata(Map<String, String> meta) {
    return Metadata.ofExchange(source.headers(), meta);
  }

  @Override
  public StreamTable streams(MethodSignature<?> signature) {

    String accepted = source.headers().getOrDefault("accept", "");
    boolean mayStream =
        loneId != null && accepted.toLowerCase(Locale.ROOT).contains(EventWriter.CONTENT_TYPE);
    if (signature.returnsStream() && !mayStream) {
      throw new RpcException(
          RpcException.INVALID_REQUEST,
          Texts.quote(signature.method())
              + " returns a stream. Over HTTP, send it as one JSON-RPC call, in no batch, with the header Accept: "
              + EventWriter.CONTENT_TYPE);
    }
    return streams;
  }

  @Override
  public synchronized void reply(@Nullable Encoded given, boolean urgent) {
    reply = given;
    hasReply = true;
    respondIfDue();
  }

  @Override
  public synchronized void notificationArrived() {
    notifications++;
  }

  @Override
  public synchronized void notificationEnded() {
    notifications--;
    respondIfDue();
  }

  @Override
  public synchronized void unauthenticated() {
    unauthenticated = true;
  }

  @Override
  public synchronized boolean confirmRun() {
    ran = true;
    respondIfDue();
    return !challenged;
  }

  private void respondIfDue() {
    boolean mayChallenge = challenge != null && !ran;
    if (!hasReply
        || (notifications > 0 && (mayChallenge || request.headers().contains(HttpMessages.WAIT)))) {
      return;
    }
    hasReply = false;
    challenged = mayChallenge && unauthenticated;
    Downstream stream = loneId == null || streams.isEmpty() ? null : streams.returnedBy(loneId);
    if (upgrade != null && !challenged) {
      upgrade.run();
    } else if (stream != null) {
      new EventWriter(connection, source.format(), stream, requireNonNull(loneId)).start();
    } else {
      connection.outbox().send(response());
    }
    reply = null;
  }

  private Response response() {
    HttpResponse response =
        new DefaultHttpResponse(
            HttpVersion.HTTP_1_1,
            reply == null ? HttpResponseStatus.NO_CONTENT : HttpResponseStatus.OK);
    if (challenged) {
      response
          .setStatus(HttpResponseStatus.UNAUTHORIZED)
          .headers()
          .set(HttpHeaderNames.WWW_AUTHENTICATE, challenge)
          .setInt(HttpHeaderNames.CONTENT_LENGTH, 0);
    }
    String accepted = request.headers().get(HttpHeaderNames.ACCEPT_ENCODING);
    boolean mayGzip = accepted != null && ACCEPTS_GZIP.matcher(accepted).find();
    return new Response(
        response,
        reply == null
            ? Encoded.of(new byte[0])
            : HttpMessages.body(response.headers(), reply, source.format().contentType(), mayGzip));
  }
}
