/**
 * Turns an annotated interface into the model, and reports every misuse. The packages below this
 * one build on each other in this order: {@code compiler}, {@code classes}, {@code creators},
 * {@code types}, and then one for each mapping.
 */
@NullMarked
package dev.splatrpc.processor.read;

import org.jspecify.annotations.NullMarked;
