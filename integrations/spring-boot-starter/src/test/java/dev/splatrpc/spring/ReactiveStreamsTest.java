package dev.splatrpc.spring;

import org.springframework.boot.WebApplicationType;

class ReactiveStreamsTest extends WebStreamsTest {
  ReactiveStreamsTest() {
    super(WebApplicationType.REACTIVE);
  }
}
