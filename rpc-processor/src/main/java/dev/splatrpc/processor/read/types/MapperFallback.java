package dev.splatrpc.processor.read.types;

import com.palantir.javapoet.TypeName;
import dev.splatrpc.processor.model.Definition;
import dev.splatrpc.processor.read.classes.JavaType;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The types of one service that go to the user's {@code ObjectMapper}, because we would refuse
 * them. A type is known to be refused only once it has been read, so a service is read again until
 * no more types are added here.
 */
public final class MapperFallback {
  public static final String ANNOTATION = "dev.splatrpc.jackson.JacksonFallback";

  /** What a refusal offers, after its own fix. */
  static final String ADVICE =
      ". Or hand what is refused to your ObjectMapper, with rpc-jackson's @JacksonFallback on the service";

  /** The user's supplier of the mapper, or null if the service names none. */
  public final Definition.@Nullable Mapper mapper;

  private final Set<TypeName> taken = new HashSet<>();
  private final Set<TypeName> refused = new HashSet<>();

  public MapperFallback(Definition.@Nullable Mapper mapper) {
    this.mapper = mapper;
  }

  boolean takes(JavaType type) {
    return type.element() != null && taken.contains(type.concrete().name());
  }

  void noteRefused(JavaType type) {
    refused.add(type.concrete().name());
  }

  /** Takes over the types that the last reading refused, and returns whether any is new. */
  public boolean takeRefused() {
    return mapper != null && taken.addAll(refused);
  }
}
