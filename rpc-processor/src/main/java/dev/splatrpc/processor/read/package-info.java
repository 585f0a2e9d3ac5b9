/** Turns the compiler's elements into the model, and reports every misuse. */
@NullMarked
package dev.splatrpc.processor.read;

import org.jspecify.annotations.NullMarked;
