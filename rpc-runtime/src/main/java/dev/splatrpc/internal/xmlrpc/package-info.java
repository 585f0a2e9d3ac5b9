/** XML-RPC, which HTTP frames. */
@NullMarked
package dev.splatrpc.internal.xmlrpc;

import org.jspecify.annotations.NullMarked;
