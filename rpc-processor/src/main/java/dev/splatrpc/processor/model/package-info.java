/**
 * What the readers found and the writers print. Immutable, already checked, and free of compiler
 * types.
 */
@NullMarked
package dev.splatrpc.processor.model;

import org.jspecify.annotations.NullMarked;
