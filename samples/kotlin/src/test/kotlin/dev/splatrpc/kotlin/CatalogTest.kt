package dev.splatrpc.kotlin

import dev.splatrpc.RpcChannel
import dev.splatrpc.RpcException
import dev.splatrpc.RpcServer
import org.junit.jupiter.api.AfterEach
import org.junit.jupiter.api.Assertions.assertEquals
import org.junit.jupiter.api.Assertions.assertNull
import org.junit.jupiter.api.Assertions.assertSame
import org.junit.jupiter.api.Assertions.assertTrue
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.assertThrows

class CatalogTest {
    private val server =
        RpcServer
            .builder()
            .add(CatalogDispatcher(SimpleCatalog()))
            .add(ReadersDispatcher { it })
            .listen(0)
            .start()
    private val channel = RpcChannel.connect("tcp://127.0.0.1:${server.port()}")
    private val catalog: Catalog = CatalogClient(channel)

    @AfterEach
    fun close() {
        channel.close()
        server.close()
    }

    private fun call(
        method: String,
        vararg arguments: Any?,
    ) = channel.call(method, arguments.toList(), emptyMap<String, Any>())

    private fun refusal(
        method: String,
        vararg arguments: Any?,
    ) = assertThrows<RpcException> { call(method, *arguments) }.data().toString()

    @Test
    fun `a data class arrives whole`() {
        assertEquals(Page(4, 50), catalog.next(Page(3, 50)))
        val query = Query("a b", listOf("t"), mapOf("k" to null), null, 1, 2, true, Page(3, 50)).apply { boost = 2.0 }
        val found = catalog.search(query, true) as Outcome.Found
        assertEquals(Outcome.Found(query, listOf("a", "b")), found)
        assertEquals(2.0, found.query.boost)
    }

    @Test
    fun `an absent member takes Kotlin's own default`() {
        assertEquals("{page=1, size=20}", call("next", emptyMap<String, Any>()).toString())
        assertEquals(
            "{boost=0.0, from=5, isExact=false, language=en, notes={}, page={page=0, size=20}, tags=[], text=a, until=15}",
            (call("search", mapOf("text" to "a", "from" to 5)) as Map<*, *>)["query"].toString(),
        )
    }

    @Test
    fun `null goes only where the type allows it`() {
        assertNull(catalog.count(emptyList(), null))
        assertEquals("{reason=invalid, path=query.text}", refusal("search", emptyMap<String, Any>()))
        assertEquals("{reason=invalid, path=query.text}", refusal("search", mapOf("text" to null)))
        assertEquals("{reason=invalid, path=query.tags[0]}", refusal("search", mapOf("text" to "a", "tags" to listOf(null))))
        assertEquals("{reason=invalid, path=outcomes[0]}", refusal("count", listOf(null), "n"))
    }

    @Test
    fun `sealed types and errors keep their classes`() {
        assertSame(Outcome.Nothing, catalog.search(Query("a"), false))
        assertEquals(2L, call("count", listOf(mapOf("type" to "nothing"), mapOf("type" to "newer")), "n"))
        assertEquals("EUR 900", (catalog.price("a") as Fixed).run { "$currency $cents" })
        assertEquals("no such book", assertThrows<Missing> { catalog.price("") }.message)
    }

    @Test
    fun `Jackson's annotations are followed`() {
        assertEquals("{first_name=bo, isActive=true}", call("echo", mapOf("first_name" to "bo", "hash" to "h")).toString())
        assertEquals(Reader("bo", false), ReadersClient(channel).echo(Reader("bo", false, "secret")))
    }

    @Test
    fun `the service describes itself`() {
        assertEquals("books", call("name"))
        assertTrue("#/components/schemas/Query" in call("rpc.discover").toString())
    }
}
