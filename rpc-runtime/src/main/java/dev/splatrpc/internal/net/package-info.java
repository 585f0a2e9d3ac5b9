/**
 * The list of transports, and the sockets that lead to them. A {@code Connector} dials for a
 * channel, and an {@code Acceptor} finds out which transport each of a server's connections speaks.
 */
@NullMarked
package dev.splatrpc.internal.net;

import org.jspecify.annotations.NullMarked;
