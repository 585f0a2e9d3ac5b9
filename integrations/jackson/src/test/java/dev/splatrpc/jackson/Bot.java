package dev.splatrpc.jackson;

import dev.splatrpc.annotations.Mapping;
import dev.splatrpc.annotations.RpcMethod;
import dev.splatrpc.annotations.RpcService;
import org.telegram.telegrambots.meta.api.objects.Update;
import org.telegram.telegrambots.meta.api.objects.message.Message;

/** The manual's example. */
@JacksonFallback(AppMapper.class)
@RpcService(mapping = Mapping.JACKSON)
interface Bot {
  @RpcMethod
  Message answer(Update update);
}
