package dev.splatrpc.processor.read.compiler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.splatrpc.processor.json.Json;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/**
 * The processor's parsers, as the fuzzer calls them. Each lets out any failure that it does not
 * promise.
 */
public final class ProcessorParsers {
  private ProcessorParsers() {}

  public static void contract(byte[] bytes) {
    try {
      Json.parse(new String(bytes, UTF_8));
    } catch (IllegalArgumentException refused) {
      assertThat(refused).hasMessageContaining("expected");
    }
  }

  public static void javadoc(byte[] bytes) {
    Javadoc.parse(new String(bytes, UTF_8), false);
  }

  public static void classFile(byte[] bytes) {
    ClassFile.parse(bytes);
  }

  public static void kotlinMetadata(byte[] bytes) {
    try {
      KotlinMetadata.Message.parse(ByteBuffer.wrap(bytes));
    } catch (BufferUnderflowException | IndexOutOfBoundsException cutShort) {
      // Only Kotlin's compiler writes these bytes.
    }
  }
}
