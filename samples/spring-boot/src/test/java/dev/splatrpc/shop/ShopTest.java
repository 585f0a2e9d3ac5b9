package dev.splatrpc.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.when;

import dev.splatrpc.RpcChannel;
import dev.splatrpc.spring.SplatServer;
import org.jspecify.annotations.NullUnmarked;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

@SpringBootTest(properties = {"splat.server.port=-1", "shop.till-token=t0ken"})
@NullUnmarked
class ShopTest {
  @MockitoBean JwtDecoder decoder;
  @MockitoBean Warehouse warehouse;

  @Test
  void aTillSeesTheWarehousesStock(@Autowired SplatServer splat) {
    when(warehouse.stock("tea")).thenReturn(5);
    try (RpcChannel till = RpcChannel.builder().bearer("t0ken").inProcess(splat.server())) {
      assertThat(new ShopClient(till).stock("tea")).isEqualTo(5);
    }
  }
}
