/**
 * Counts what a server or a channel holds. It has one {@code Budget}, each connection has an {@code
 * Account} in that, and each message a {@code Charge} on the account. Any thread may use them.
 */
@NullMarked
package dev.splatrpc.internal.memory;

import org.jspecify.annotations.NullMarked;
