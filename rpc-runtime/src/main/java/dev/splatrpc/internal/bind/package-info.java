/**
 * Python's rules for matching arguments to parameters, for generated and hand-registered methods
 * alike.
 */
@NullMarked
package dev.splatrpc.internal.bind;

import org.jspecify.annotations.NullMarked;
