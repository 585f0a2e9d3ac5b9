/** Metrics and traces through Micrometer's Observation API. */
@NullMarked
package dev.splatrpc.micrometer;

import org.jspecify.annotations.NullMarked;
