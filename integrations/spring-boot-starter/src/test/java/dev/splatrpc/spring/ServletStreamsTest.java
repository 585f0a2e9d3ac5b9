package dev.splatrpc.spring;

import org.springframework.boot.WebApplicationType;

class ServletStreamsTest extends WebStreamsTest {
  ServletStreamsTest() {
    super(WebApplicationType.SERVLET);
  }
}
