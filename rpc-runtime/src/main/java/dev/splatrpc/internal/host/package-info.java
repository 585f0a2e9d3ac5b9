/**
 * Puts the parts together: what a server or a channel shares, and the two sides of each connection.
 */
@NullMarked
package dev.splatrpc.internal.host;

import org.jspecify.annotations.NullMarked;
