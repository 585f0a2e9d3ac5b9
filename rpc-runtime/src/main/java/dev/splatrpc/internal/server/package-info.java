/**
 * The calls that one end serves: from their admission, through their order and handlers, to their
 * answers.
 */
@NullMarked
package dev.splatrpc.internal.server;

import org.jspecify.annotations.NullMarked;
