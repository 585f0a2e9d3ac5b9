/**
 * A service as its callers see it, with no Java left in it. This is the one model of types from
 * which the OpenRPC document and the clients in other languages are written, and in which the
 * contract check compares two versions of a service.
 */
@NullMarked
package dev.splatrpc.processor.outline;

import org.jspecify.annotations.NullMarked;
