package dev.splatrpc.mcp;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import java.net.URI;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.apache.catalina.LifecycleException;
import org.apache.catalina.core.StandardContext;
import org.apache.catalina.startup.Tomcat;

/** Tomcat, on a free port of the loopback address. */
final class Container implements AutoCloseable {
  private final Tomcat tomcat = new Tomcat();

  Container(Consumer<ServletContext> setUp) throws LifecycleException {
    tomcat.setBaseDir(Path.of("target", "tomcat").toAbsolutePath().toString());
    tomcat.setSilent(true);
    tomcat.setPort(0);
    tomcat.getConnector().setProperty("address", "127.0.0.1");
    StandardContext context = (StandardContext) tomcat.addContext("", null);
    context.setUnloadDelay(0);
    context.addServletContainerInitializer((classes, servlets) -> setUp.accept(servlets), null);
    tomcat.start();
  }

  static Container of(Servlet servlet) throws LifecycleException {
    return new Container(
        context -> {
          var registration = context.addServlet("mcp", servlet);
          registration.setAsyncSupported(true);
          registration.addMapping("/mcp");
        });
  }

  URI uri() {
    return URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/mcp");
  }

  WebClient connect(String authorization) {
    WebClient client = new WebClient(uri());
    client.headers.put("Authorization", authorization);
    client.initialize();
    return client;
  }

  WebClient connect() {
    WebClient client = new WebClient(uri());
    client.initialize();
    return client;
  }

  @Override
  public void close() throws LifecycleException {
    tomcat.stop();
    tomcat.destroy();
  }
}
