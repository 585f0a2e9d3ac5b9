/** The annotation processor: read and check, then model, then write. */
@NullMarked
package dev.splatrpc.processor;

import org.jspecify.annotations.NullMarked;
