package dev.splatrpc;

import java.util.Map;

/** What a {@link HostedEndpoint} answers. Only the runtime implements this interface. */
public interface HostedResponse {
  /** Returns the HTTP status. */
  int status();

  /** Returns the headers, with names in lower case. The body's length is not among them. */
  Map<String, String> headers();

  /** Returns the body, which may be empty. The array is yours. */
  byte[] body();
}
