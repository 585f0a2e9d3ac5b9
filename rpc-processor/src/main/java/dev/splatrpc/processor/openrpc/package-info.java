/** Describes the outline of a service in OpenRPC and JSON Schema. */
@NullMarked
package dev.splatrpc.processor.openrpc;

import org.jspecify.annotations.NullMarked;
