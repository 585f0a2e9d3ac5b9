plugins {
    application
}

dependencies {
    implementation(project(":api"))
}

application {
    mainClass = "dev.splatrpc.orders.app.Main"
}
