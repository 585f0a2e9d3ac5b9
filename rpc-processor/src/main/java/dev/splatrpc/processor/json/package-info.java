/** Just enough JSON, so that the processor needs no library for it. */
@NullMarked
package dev.splatrpc.processor.json;

import org.jspecify.annotations.NullMarked;
