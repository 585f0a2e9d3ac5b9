package dev.splatrpc.kotlin

import com.fasterxml.jackson.annotation.JsonIgnore
import com.fasterxml.jackson.annotation.JsonProperty
import dev.splatrpc.annotations.Default
import dev.splatrpc.annotations.Mapping
import dev.splatrpc.annotations.RpcError
import dev.splatrpc.annotations.RpcFallback
import dev.splatrpc.annotations.RpcMethod
import dev.splatrpc.annotations.RpcName
import dev.splatrpc.annotations.RpcService

data class Page(
    val page: Int = 0,
    val size: Int = 20,
)

data class Query(
    val text: String,
    val tags: List<String> = emptyList(),
    val notes: Map<String, String?> = emptyMap(),
    val language: String? = "en",
    val from: Long = 0,
    val until: Long = from + 10,
    val isExact: Boolean = false,
    val page: Page = Page(),
) {
    val version = 1
    val words by lazy { text.split(" ") }
    var boost: Double = 0.0
}

sealed interface Outcome {
    @RpcName("found")
    data class Found(
        val query: Query,
        val titles: List<String>,
    ) : Outcome

    @RpcName("nothing")
    data object Nothing : Outcome

    @RpcFallback
    data class Unknown(
        val type: String,
    ) : Outcome
}

sealed class Price(
    val currency: String,
)

@RpcName("fixed")
class Fixed(
    currency: String,
    val cents: Int,
) : Price(currency)

@RpcError(code = 404)
class Missing(
    message: String,
    val title: String,
) : Exception(message)

interface Catalog {
    @RpcMethod
    fun next(page: Page): Page

    @RpcMethod
    fun search(
        query: Query,
        @Default("true") fuzzy: Boolean,
    ): Outcome

    @RpcMethod
    fun count(
        outcomes: List<Outcome>,
        note: String?,
    ): Int?

    @RpcMethod
    @Throws(Missing::class)
    fun price(title: String): Price

    @RpcMethod
    fun name(): String = "books"
}

data class Reader(
    @param:JsonProperty("first_name") val firstName: String,
    val isActive: Boolean = true,
    @field:JsonIgnore val hash: String = "unset",
)

@RpcService(mapping = Mapping.JACKSON)
fun interface Readers {
    @RpcMethod
    fun echo(reader: Reader): Reader
}

class SimpleCatalog : Catalog {
    override fun next(page: Page) = page.copy(page = page.page + 1)

    override fun search(
        query: Query,
        fuzzy: Boolean,
    ) = if (fuzzy) Outcome.Found(query, query.words) else Outcome.Nothing

    override fun count(
        outcomes: List<Outcome>,
        note: String?,
    ) = outcomes.size.takeIf { note != null }

    override fun price(title: String) = if (title.isEmpty()) throw Missing("no such book", title) else Fixed("EUR", 900)
}
