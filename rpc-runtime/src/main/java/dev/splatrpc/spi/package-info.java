/**
 * What generated code calls. It changes with the processor, and is not meant to be called by hand.
 */
@NullMarked
package dev.splatrpc.spi;

import org.jspecify.annotations.NullMarked;
