/** How values are read and written, in every wire format alike. */
@NullMarked
package dev.splatrpc.codec;

import org.jspecify.annotations.NullMarked;
