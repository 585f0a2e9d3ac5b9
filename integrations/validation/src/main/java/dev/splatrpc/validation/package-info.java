/** Jakarta Bean Validation of a call's arguments. */
@NullMarked
package dev.splatrpc.validation;

import org.jspecify.annotations.NullMarked;
