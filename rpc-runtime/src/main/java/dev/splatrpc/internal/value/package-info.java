/** What every format's reader and writer share, and a pair for values held in memory. */
@NullMarked
package dev.splatrpc.internal.value;

import org.jspecify.annotations.NullMarked;
