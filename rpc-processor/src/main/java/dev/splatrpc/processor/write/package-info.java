/** Prints the model as Java. Nothing here can fail on a user's input. */
@NullMarked
package dev.splatrpc.processor.write;

import org.jspecify.annotations.NullMarked;
