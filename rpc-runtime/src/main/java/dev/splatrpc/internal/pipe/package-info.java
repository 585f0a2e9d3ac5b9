/** Calls that need no socket: over stdio, to a child process, or within this process. */
@NullMarked
package dev.splatrpc.internal.pipe;

import org.jspecify.annotations.NullMarked;
