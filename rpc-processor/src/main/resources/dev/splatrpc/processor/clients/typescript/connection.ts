// Calls on one WebSocket, which carries streams both ways.

import { RpcError, type RpcSocket } from "./basics.js";
import { parseJson, type RpcParsed } from "./json.js";
import { controlRequest, frameOf, type RpcFeed, type RpcRequest } from "./messages.js";
import { codesByStatus } from "./post.js";
import { reasonOf, throwIfAborted, unlessAborted } from "./signals.js";
import { membersOf, readAny, writeAny } from "./values.js";

/** A silent server is pinged in the second turn, before a proxy drops the socket, and given up after the eighth. */
export const turnMs = 15_000;

export class RpcConnection {
  takesCalls = true;
  /** The calls and streams that are using it. */
  users = 0;
  readonly #socket: RpcSocket;
  readonly #opened: Promise<unknown>;
  readonly #host: string;
  readonly #waiting = new Map<string, (outcome: Map<string, RpcParsed> | RpcError) => void>();
  readonly #feeds = new Map<string, RpcFeed>();
  readonly #watch = setInterval(() => this.#checkAlive(), turnMs);
  #count = 0;
  #silentTurns = 0;
  #lastWords = "";
  #ending: RpcError | undefined;
  #wake = (): void => {};

  constructor(socket: RpcSocket, host: string) {
    this.#socket = socket;
    this.#host = host;
    this.#opened = new Promise<void>((resolve) => (this.#wake = resolve));
    const detail = (event: object, name: string): string => String((event as Record<string, unknown>)[name] ?? "");
    socket.addEventListener("open", () => this.#wake());
    socket.addEventListener("error", (event) =>
      this.#lose(
        detail(event, "message") || "the WebSocket failed, or was refused",
        codesByStatus[Number(detail(event, "status"))],
      ),
    );
    socket.addEventListener("close", (event) =>
      this.#lose(`the WebSocket was closed: ${detail(event, "code")} ${detail(event, "reason")}`.trim()),
    );
    socket.addEventListener("message", (event) => {
      this.#silentTurns = 0;
      try {
        this.#receive(membersOf(parseJson(detail(event, "data"))));
      } catch (failure) {
        this.#lose(`it does not speak JSON-RPC: ${String(failure)}`);
      }
    });
  }

  async ask(request: RpcRequest, signal: AbortSignal): Promise<Map<string, RpcParsed>> {
    await unlessAborted(this.#opened, signal);
    throwIfAborted(signal);
    if (this.#ending) throw this.#ending;
    const id = ++this.#count;
    for (const feed of request.feeds) this.#feeds.set(String(feed.token), feed);
    this.#socket.send(frameOf(request, id));
    if (!request.wantsAnswer) return new Map();
    try {
      const answered = new Promise<Map<string, RpcParsed> | RpcError>((resolve) =>
        this.#waiting.set(String(id), resolve),
      );
      const outcome = await unlessAborted(answered, signal);
      if (outcome instanceof RpcError) throw signal.aborted ? reasonOf(signal) : outcome;
      return outcome;
    } catch (failure) {
      this.tell("$/cancelRequest", `{"id":${id}}`);
      throw failure;
    } finally {
      this.#waiting.delete(String(id));
    }
  }

  tell(method: string, params: string): void {
    this.#send(frameOf(controlRequest(method, params, false), 0));
  }

  forget(feeds: RpcFeed[]): void {
    for (const feed of feeds) this.#feeds.delete(String(feed.token));
  }

  end(error: RpcError): void {
    if (this.#ending) return;
    this.#ending = error;
    this.takesCalls = false;
    clearInterval(this.#watch);
    this.#wake();
    for (const settle of this.#waiting.values()) settle(error);
    this.#socket.close();
  }

  #lose(why: string, code: number = RpcError.UNAVAILABLE): void {
    this.end(new RpcError(code, `No answer from ${this.#host}: ${why}${this.#lastWords}`));
  }

  #send(frame: string): void {
    if (!this.#ending) this.#socket.send(frame);
  }

  #receive(message: Map<string, RpcParsed>): void {
    const [id, method] = [message.get("id") ?? null, message.get("method")];
    if (method === "$/closing") {
      this.takesCalls = false;
      const error = `{"error":{"code":${RpcError.OVERLOADED},"message":"The server is closing","data":{"reason":"draining"}}}`;
      for (const settle of this.#waiting.values()) settle(membersOf(parseJson(error)));
    } else if (method === "$/enumerator/next") {
      void this.#feed(id, message.get("params") ?? null);
    } else if (method === undefined && id === null) {
      this.#lastWords = `, after the error ${writeAny(readAny(message.get("error") ?? null)).slice(0, 300)}`;
      console.warn(`${this.#host} refused a message`, readAny(message.get("error") ?? null));
    } else if (method === undefined) {
      this.#waiting.get(String(id))?.(message);
    } else if (method === "$/ping") {
      this.#answer(id, '"result":null');
    } else {
      this.#refuse(id, RpcError.METHOD_NOT_FOUND, "This client serves no methods");
    }
  }

  async #feed(id: RpcParsed, params: RpcParsed): Promise<void> {
    const feed = this.#feeds.get(String(params instanceof Map ? params.get("token") : params));
    if (!feed) return this.#refuse(id, RpcError.CANCELLED, "The stream was closed because its call has ended");
    try {
      this.#answer(id, `"result":${await feed.batch()}`);
    } catch (failure) {
      // The caller gets it, once the server has given the call up.
      feed.failure = failure;
      this.#refuse(id, RpcError.INTERNAL_ERROR, "Internal error");
    }
  }

  #refuse(id: RpcParsed, code: number, message: string): void {
    this.#answer(id, `"error":${JSON.stringify({ code, message })}`);
  }

  #answer(id: RpcParsed, member: string): void {
    if (id !== null) this.#send(`{"jsonrpc":"2.0","id":${writeAny(id)},${member}}`);
  }

  #checkAlive(): void {
    if (this.#waiting.size > 0 || this.#silentTurns > 0) this.#silentTurns++;
    if (this.#silentTurns === 2) this.#send(frameOf(controlRequest("$/ping", undefined, true), ++this.#count));
    else if (this.#silentTurns > 8) this.#lose("it did not answer a ping");
  }
}
