/**
 * The calls that one end makes: from their arguments, through deadlines and retries, to their
 * answers.
 */
@NullMarked
package dev.splatrpc.internal.client;

import org.jspecify.annotations.NullMarked;
