/**
 * Where one message ends and the next begins, and how an HTTP body becomes UTF-8. No sockets and no
 * threads.
 */
@NullMarked
package dev.splatrpc.internal.frame;

import org.jspecify.annotations.NullMarked;
