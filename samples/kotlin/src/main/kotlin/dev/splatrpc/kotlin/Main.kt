package dev.splatrpc.kotlin

import dev.splatrpc.RpcChannel
import dev.splatrpc.RpcServer

fun main() {
    RpcServer.builder().add(CatalogDispatcher(SimpleCatalog())).listen(0).start().use { server ->
        RpcChannel.connect("splat://127.0.0.1:${server.port()}").use { channel ->
            println(CatalogClient(channel).next(Page(3, 50)))
        }
    }
}
