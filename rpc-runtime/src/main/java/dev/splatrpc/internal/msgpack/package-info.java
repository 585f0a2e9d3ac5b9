/** The same envelope in MessagePack, with length framing. */
@NullMarked
package dev.splatrpc.internal.msgpack;

import org.jspecify.annotations.NullMarked;
