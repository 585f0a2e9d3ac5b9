package dev.splatrpc.spi;

import dev.splatrpc.codec.CodecException;
import dev.splatrpc.internal.codec.Subclass;
import java.util.List;
import java.util.Optional;

/**
 * Guards the writing of a class that is not final. A codec is generated for the declared class, but
 * a value's own class may hide one of those members, or add more. Each such class is looked at
 * once, when its first value is written. Thread-safe.
 */
public final class Subclasses {
  /** What becomes of the members that a subclass adds. */
  public enum Added {
    /** They are not sent. */
    CUT,
    /** The write fails if Jackson would send any. */
    AS_JACKSON,
    /** The write fails if Gson would send any. */
    AS_GSON
  }

  private final Class<?> declared;
  private final ClassValue<Optional<String>> objections;

  /** Takes every name by which the members that are written are known. */
  public Subclasses(Class<?> declared, Added added, String... written) {
    this.declared = declared;
    objections =
        new ClassValue<>() {
          @Override
          protected Optional<String> computeValue(Class<?> type) {
            Subclass subclass = new Subclass(type, declared, List.of(written));
            return subclass
                .hiding()
                .or(
                    () ->
                        added == Added.CUT
                            ? Optional.empty()
                            : subclass.addition(added == Added.AS_GSON));
          }
        };
  }

  /**
   * Returns if a value may be written as the declared class.
   *
   * @throws CodecException if that would send what its class hides, or lose what its class adds
   */
  public void check(Object value) {
    Class<?> type = value.getClass();
    Optional<String> objection = type == declared ? Optional.empty() : objections.get(type);
    if (objection.isPresent()) {
      throw new CodecException(
          "%s cannot be written as %s, because %s. Declare that class, or make it a tagged subtype"
              .formatted(type.getName(), declared.getName(), objection.get()));
    }
  }
}
