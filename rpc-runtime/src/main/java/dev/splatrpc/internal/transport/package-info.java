/**
 * What a transport implements to have a URI scheme and a place on the server's port, and what it is
 * given.
 */
@NullMarked
package dev.splatrpc.internal.transport;

import org.jspecify.annotations.NullMarked;
