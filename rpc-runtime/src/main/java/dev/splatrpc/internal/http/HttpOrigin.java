package dev.splatrpc.internal.http;

import dev.splatrpc.internal.call.Metadata;
import dev.splatrpc.internal.connection.Connection;
import dev.splatrpc.internal.connection.OutboundFrame;
import dev.splatrpc.internal.message.Encoded;
import dev.splatrpc.internal.server.Origin;
import dev.splatrpc.internal.server.RequestSource;
import dev.splatrpc.internal.thread.LentThread;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpVersion;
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
  private final Exchange.Responses responses;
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
      Connection connection,
      RequestSource source,
      HttpRequest request,
      Exchange.Responses responses,
      @Nullable LentThread thread,
      @Nullable Runnable upgrade) {
    this.connection = connection;
    this.source = source;
    this.request = request;
    this.responses = responses;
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
    if (upgrade != null && !challenged) {
      upgrade.run();
    } else {
      connection.outbox().send(response());
    }
    reply = null;
  }

  private OutboundFrame response() {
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
    return responses.frame(
        response,
        reply == null
            ? Encoded.of(new byte[0])
            : HttpMessages.body(response.headers(), reply, source.format().contentType(), mayGzip));
  }
}
