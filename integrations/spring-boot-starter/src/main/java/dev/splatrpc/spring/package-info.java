/** Spring Boot auto-configuration, set from {@code splat.*} properties. */
@NullMarked
package dev.splatrpc.spring;

import org.jspecify.annotations.NullMarked;
