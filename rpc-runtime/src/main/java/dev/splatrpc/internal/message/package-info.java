/** Messages and frames, in no particular format, and what the formats share. */
@NullMarked
package dev.splatrpc.internal.message;

import org.jspecify.annotations.NullMarked;
