/** Small programs, one idea each. Run one with {@code mvn -q -Pdemo package -Dsample=Name}. */
@NullMarked
package dev.splatrpc.samples;

import org.jspecify.annotations.NullMarked;
