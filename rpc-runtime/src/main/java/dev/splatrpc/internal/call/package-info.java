/**
 * What a call needs at both ends: its context, metadata, errors, futures and interceptors. These
 * run on whichever thread has the call just then.
 */
@NullMarked
package dev.splatrpc.internal.call;

import org.jspecify.annotations.NullMarked;
