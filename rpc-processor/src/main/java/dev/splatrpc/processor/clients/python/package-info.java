/** Writes a Python module for a service. */
@NullMarked
package dev.splatrpc.processor.clients.python;

import org.jspecify.annotations.NullMarked;
