/**
 * The life of a call on both ends of a connection, whatever the transport. {@link
 * dev.splatrpc.internal.call.Peer} is one end; it speaks to a {@link
 * dev.splatrpc.internal.call.Link}.
 */
@NullMarked
package dev.splatrpc.internal.call;

import org.jspecify.annotations.NullMarked;
