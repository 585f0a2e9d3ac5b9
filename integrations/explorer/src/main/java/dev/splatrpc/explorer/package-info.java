/** A web page to read and try a service. See {@link dev.splatrpc.explorer.Explorer}. */
@NullMarked
package dev.splatrpc.explorer;

import org.jspecify.annotations.NullMarked;
