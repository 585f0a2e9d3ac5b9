/** JSON-RPC as text, with newline and {@code Content-Length} framing. */
@NullMarked
package dev.splatrpc.internal.json;

import org.jspecify.annotations.NullMarked;
