/** Calls as POSTs, at both ends. */
@NullMarked
package dev.splatrpc.internal.http;

import org.jspecify.annotations.NullMarked;
