/** A shop in Spring Boot: on the application's port for its staff, and on Splat's for its tills. */
@NullMarked
package dev.splatrpc.shop;

import org.jspecify.annotations.NullMarked;
