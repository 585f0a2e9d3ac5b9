/** Compares a service with its committed OpenRPC contract. */
@NullMarked
package dev.splatrpc.processor.contract;

import org.jspecify.annotations.NullMarked;
