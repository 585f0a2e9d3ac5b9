/** One budget for all that a server or a channel holds, and who holds it. */
@NullMarked
package dev.splatrpc.internal.memory;

import org.jspecify.annotations.NullMarked;
