package dev.splatrpc.explorer;

import dev.splatrpc.EndpointBuilder;

/** A web page on which to read an endpoint's methods and to call them. */
public final class Explorer {
  private Explorer() {}

  /**
   * Serves the page to browsers that open the endpoint's URL. Give it the builder of a server, for
   * the default endpoint, or that of any other endpoint, hosted ones too.
   *
   * <p>The page is the same for every service, and is served without credentials. It learns the
   * methods from {@code rpc.discover}, so each user sees those that they may call, and nobody sees
   * any if {@linkplain EndpointBuilder#discovery discovery} is off.
   *
   * @return the builder, for chaining
   */
  public static <B extends EndpointBuilder<?>> B on(B builder) {
    Page page = Page.assemble();
    builder.page(page.html(), page.policy());
    return builder;
  }
}
