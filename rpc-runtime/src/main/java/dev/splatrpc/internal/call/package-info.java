/** What a call is at both ends: its context, metadata, errors, futures and interceptors. */
@NullMarked
package dev.splatrpc.internal.call;

import org.jspecify.annotations.NullMarked;
