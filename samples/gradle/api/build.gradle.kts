plugins {
    `java-library`
    id("dev.splatrpc") version "0.3.0"
}

dependencies {
    api(project(":model"))
}

splat {
    clients = listOf("python", "typescript")
    contract = file("contract.openrpc.json")
}
