/** Codecs that hand a type to the user's own {@code ObjectMapper}, of Jackson 2 or 3. */
@NullMarked
package dev.splatrpc.jackson;

import org.jspecify.annotations.NullMarked;
