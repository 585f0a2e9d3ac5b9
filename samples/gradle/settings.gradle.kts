// A build of its own, as a user's is. Install Splat RPC with -Pgradle first.
pluginManagement {
    repositories {
        mavenLocal()
        mavenCentral()
    }
}

dependencyResolutionManagement {
    repositories {
        mavenLocal()
        mavenCentral()
    }
}

rootProject.name = "shop"
include("model", "api", "app")
