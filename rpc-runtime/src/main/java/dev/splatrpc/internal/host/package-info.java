/**
 * Puts the engine together. A {@code Host} is what the connections of one server or channel share,
 * and a {@code Peer} joins the calling and the serving side of one connection.
 */
@NullMarked
package dev.splatrpc.internal.host;

import org.jspecify.annotations.NullMarked;
