package dev.splatrpc.samples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.RpcServer;
import dev.splatrpc.samples.Bookshop.Book;
import dev.splatrpc.samples.Bookshop.Collect;
import dev.splatrpc.samples.Bookshop.Line;
import dev.splatrpc.samples.Bookshop.OutOfStock;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class BookshopTest {
  @Test
  void theSampleServerHasTheShopAndTheExplorer() throws Exception {
    try (RpcServer server = Serve.start(0);
        RpcChannel channel = RpcChannel.connect("http://127.0.0.1:" + server.port());
        InputStream page = URI.create("http://127.0.0.1:" + server.port()).toURL().openStream()) {
      assertThat(new String(page.readAllBytes(), UTF_8)).contains("Splat RPC explorer");

      BookshopClient shop = new BookshopClient(channel);
      assertThat(shop.named().find("the").kwarg("author", "wells").call())
          .extracting(Book::id)
          .containsExactly(1L, 2L);
      assertThat(shop.order(List.of(new Line(1, 2)), new Collect(), Optional.empty()).total())
          .isEqualTo("15.80");
      assertThatThrownBy(
              () -> shop.order(List.of(new Line(1, 11)), new Collect(), Optional.empty()))
          .isInstanceOf(OutOfStock.class);
    }
  }
}
