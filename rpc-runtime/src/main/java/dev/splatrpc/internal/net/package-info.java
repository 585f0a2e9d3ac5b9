/** Which transport a URI asks for, and which one a new connection speaks. */
@NullMarked
package dev.splatrpc.internal.net;

import org.jspecify.annotations.NullMarked;
