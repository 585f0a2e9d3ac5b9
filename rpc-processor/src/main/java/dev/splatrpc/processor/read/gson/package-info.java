/** Gson's annotations: as the rules of a service, and as hints to other rules. */
@NullMarked
package dev.splatrpc.processor.read.gson;

import org.jspecify.annotations.NullMarked;
