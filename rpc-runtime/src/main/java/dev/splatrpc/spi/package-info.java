/**
 * What generated code calls. It stays compatible with code from earlier processors, and is not
 * meant to be called by hand.
 */
@NullMarked
package dev.splatrpc.spi;

import org.jspecify.annotations.NullMarked;
