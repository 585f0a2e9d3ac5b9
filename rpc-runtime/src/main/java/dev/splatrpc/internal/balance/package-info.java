/** Which server gets a call: finding them, dialling, ejecting and probing. */
@NullMarked
package dev.splatrpc.internal.balance;

import org.jspecify.annotations.NullMarked;
