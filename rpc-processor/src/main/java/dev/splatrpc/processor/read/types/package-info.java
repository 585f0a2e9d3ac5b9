/** Decides how each type travels. This is what all mappings share. */
@NullMarked
package dev.splatrpc.processor.read.types;

import org.jspecify.annotations.NullMarked;
