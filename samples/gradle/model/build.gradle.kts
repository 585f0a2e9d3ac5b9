// Plain classes, which know nothing of Splat RPC.
plugins {
    `java-library`
}

dependencies {
    api("com.fasterxml.jackson.core:jackson-annotations:2.23")
    api("org.jspecify:jspecify:1.0.1")
}
