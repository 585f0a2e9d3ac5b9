/** Writes a TypeScript module for a service. */
@NullMarked
package dev.splatrpc.processor.clients.typescript;

import org.jspecify.annotations.NullMarked;
