// A client's options and connections, and the life of each call.

import { addressOf, type RpcAddress } from "./address.js";
import { type RpcCallOptions, RpcError, type RpcOptions } from "./basics.js";
import { RpcConnection } from "./connection.js";
import { batchOf, RpcEvents } from "./events.js";
import type { RpcParsed } from "./json.js";
import { controlRequest, type RpcRequest } from "./messages.js";
import { converting, isOption, outcomeOf, type RpcMethod, requestOf, resultOf, unbound } from "./methods.js";
import { post } from "./post.js";
import { abort, reasonOf, throwIfAborted, unlessAborted } from "./signals.js";
import { openSocket } from "./socket.js";
import { isPlain, membersOf, misfit, readAny, writeAny } from "./values.js";

export const transportHeaders =
  /^(host|connection|upgrade|te|trailer|expect|keep-alive|transfer-encoding|accept-encoding|content-(length|type|encoding)|sec-websocket-.*|splat-timeout-ms)$/i;

export function checkedHeaders(headers: Record<string, string> = {}): Record<string, string> {
  if (!isPlain(headers)) throw new TypeError("The headers must be a plain object");
  const entries = Object.entries(headers).map(([name, value]) => {
    if (!/^[a-z0-9][\w.-]*$/i.test(name) || transportHeaders.test(name)) {
      throw new TypeError(
        `${JSON.stringify(name)} is no header: use letters, digits, '.', '_' and '-', and no name that the transport sets`,
      );
    }
    // The value stays out of the message, as it may be a secret.
    if (typeof value !== "string" || !/^([!-~]([ -~]*[!-~])?)?$/.test(value))
      throw new TypeError(`The value of "${name}" must be printable ASCII with no space at either end`);
    return [name.toLowerCase(), value] as const;
  });
  return Object.fromEntries(entries);
}

export function checkedTimeout(millis: number | undefined): number | undefined {
  if (millis !== undefined && !(millis > 0 && millis < 2 ** 31))
    throw new RangeError(`A timeout is from 1 to 2147483647 milliseconds, not ${millis}`);
  return millis;
}

/** Takes the call's own options out. One whose name a parameter has is found with a trailing underscore. */
export function callOptionsOf(method: RpcMethod, options: Record<string, unknown>): RpcCallOptions {
  if (!isPlain(options))
    throw unbound(method, "too_many", "options", "takes its optional arguments in an object, after the required ones");
  const known = new Set(method.params.filter(isOption).map(({ name }) => name));
  const take = (name: string): unknown => (known.has(name) ? take(`${name}_`) : known.add(name) && options[name]);
  const own = { signal: take("signal"), timeoutMs: take("timeoutMs"), headers: take("headers") };
  const unknown = Object.keys(options).find((name) => !known.has(name) && !method.ignoreUnknown);
  if (unknown !== undefined) throw unbound(method, "unexpected", unknown, `got the unknown option '${unknown}'`);
  return own as RpcCallOptions;
}

/** One call, from its request to the end of any stream that it returns. */
export interface RpcCall {
  request: RpcRequest;
  control: AbortController;
  connection?: RpcConnection;
  events?: RpcEvents;
  cleanUp(): void;
}

export class RpcChannel {
  readonly #address: RpcAddress;
  readonly #options: RpcOptions;
  readonly #headers: Record<string, string>;
  readonly #calls = new Set<RpcCall>();
  #connection: RpcConnection | undefined;
  #closed: RpcError | undefined;

  constructor(url: string | URL, options: RpcOptions) {
    this.#address = addressOf(url);
    this.#options = { ...options, timeoutMs: checkedTimeout(options.timeoutMs) };
    this.#headers = { ...this.#address.login, ...checkedHeaders(options.headers) };
  }

  async call<T>(method: RpcMethod, required: unknown[], options: object): Promise<T> {
    const [call, own] = this.#begin(method, required, options as Record<string, unknown>);
    try {
      return resultOf(method, await this.#ask(method, call, own)) as T;
    } finally {
      call.cleanUp();
    }
  }

  async *stream<T>(method: RpcMethod, required: unknown[], options: object): AsyncGenerator<T, void, undefined> {
    const [call, own] = this.#begin(method, required, options as Record<string, unknown>);
    let token: string | undefined;
    const end = (): void => {
      if (token !== undefined) call.connection?.tell("$/enumerator/abort", token);
      call.cleanUp();
    };
    try {
      for (let json = await this.#ask(method, call, own), first = true; ; first = false) {
        const batch = converting(method, RpcError.INTERNAL_ERROR, "result", () => membersOf(json));
        if (first && (batch.get("token") ?? null) !== null) token = `{"token":${writeAny(batch.get("token"))}}`;
        // Nobody may be asking for an item when the signal comes.
        if (first) call.control.signal.addEventListener("abort", end);
        if (batch.get("finished") === true) token = undefined;
        const values = batch.get("values") ?? [];
        for (const item of Array.isArray(values)
          ? values
          : converting(method, RpcError.INTERNAL_ERROR, "result", () => misfit("a stream", values))) {
          throwIfAborted(call.control.signal);
          yield resultOf(method, item) as T;
        }
        throwIfAborted(call.control.signal);
        const { signal } = call.control;
        const pull = controlRequest("$/enumerator/next", token, true);
        const next =
          token === undefined ? undefined : (call.events?.pull(signal) ?? call.connection?.ask(pull, signal));
        if (!next) return;
        json = outcomeOf(method, await next, call.request.feeds);
      }
    } finally {
      end();
    }
  }

  close(): void {
    this.#closed ??= new RpcError(RpcError.CANCELLED, "The client is closed");
    for (const call of this.#calls) {
      abort(call.control, this.#closed);
      call.connection?.end(this.#closed);
    }
    this.#connection?.end(this.#closed);
  }

  #begin(method: RpcMethod, required: unknown[], options: Record<string, unknown>): [RpcCall, RpcCallOptions] {
    if (this.#closed) throw this.#closed;
    const own = callOptionsOf(method, options);
    throwIfAborted(own.signal);
    const passOn = (): void => abort(call.control, own.signal && reasonOf(own.signal));
    const call: RpcCall = {
      request: requestOf(method, required, options),
      control: new AbortController(),
      cleanUp: () => {
        own.signal?.removeEventListener("abort", passOn);
        this.#calls.delete(call);
        this.#release(call);
        call.events?.close();
        for (const feed of call.request.feeds) feed.close();
      },
    };
    own.signal?.addEventListener("abort", passOn);
    this.#calls.add(call);
    return [call, own];
  }

  async #ask(method: RpcMethod, call: RpcCall, own: RpcCallOptions): Promise<RpcParsed> {
    const stated = checkedTimeout(own.timeoutMs) ?? method.timeoutMs ?? this.#options.timeoutMs;
    const millis = Math.min(stated ?? 30_000, 2 ** 31 - 1);
    const timer = setTimeout(() => {
      // Once the server reads a stream argument, it keeps the default timeout itself, from each item.
      if (stated === undefined && call.request.feeds.some((feed) => feed.started)) return;
      abort(call.control, new RpcError(RpcError.DEADLINE_EXCEEDED, `${method.name}() took more than ${millis} ms`));
    }, millis);
    try {
      const { token } = this.#options;
      const bearer = await unlessAborted(typeof token === "function" ? token() : token, call.control.signal);
      const shared = {
        ...this.#headers,
        ...checkedHeaders(token === undefined ? {} : { authorization: `Bearer ${bearer ?? ""}` }),
      };
      call.request.meta = {
        ...shared,
        ...checkedHeaders(own.headers),
        ...(stated ? { "splat-timeout-ms": String(Math.ceil(stated)) } : {}),
      };
      let answer = await this.#send(call, shared);
      if (isDraining(answer)) {
        // The server is closing the connection and has not started the call, so that can go again.
        if (call.connection) call.connection.takesCalls = false;
        this.#release(call);
        answer = await this.#send(call, shared);
      }
      return outcomeOf(method, answer, call.request.feeds);
    } finally {
      clearTimeout(timer);
    }
  }

  async #send(call: RpcCall, upgradeHeaders: Record<string, string>): Promise<Map<string, RpcParsed>> {
    const { request, control } = call;
    throwIfAborted(control.signal);
    if (this.#address.isHttp && this.#fitsAPost(request)) {
      const posted = post(this.#options.fetch ?? fetch, this.#address, request, control.signal);
      const answer = await unlessAborted(posted, control.signal);
      if (answer instanceof RpcEvents) {
        call.events = answer;
        return batchOf("token", "events");
      }
      if (!request.returnsStream || !needsSocket(answer)) return answer;
      throwIfAborted(control.signal);
    }
    checkAgainstUpgrade(request.meta, upgradeHeaders);
    if (!this.#connection?.takesCalls) {
      const socket = (this.#options.openSocket ?? openSocket)(
        this.#address.href.replace(/^http/, "ws"),
        upgradeHeaders,
      );
      this.#connection = new RpcConnection(socket, this.#address.host);
    }
    call.connection = this.#connection;
    call.connection.users++;
    return call.connection.ask(request, control.signal);
  }

  /** A polyfill of `fetch` gives a body only once it is whole, so there a stream takes a WebSocket. */
  #fitsAPost({ feeds, returnsStream }: RpcRequest): boolean {
    return feeds.length === 0 && (!returnsStream || "body" in Response.prototype);
  }

  /** A WebSocket that was opened only for streams ends with the last, so that a program can exit. */
  #release(call: RpcCall): void {
    const { connection } = call;
    delete call.connection;
    connection?.forget(call.request.feeds);
    if (connection && --connection.users === 0 && (!connection.takesCalls || this.#address.isHttp)) {
      connection.end(new RpcError(RpcError.CANCELLED, "The connection is no longer in use"));
    }
  }
}

/** A server lets no call overrule a header of its WebSocket's upgrade, except for credentials and traces. */
export function checkAgainstUpgrade(meta: Record<string, string>, upgrade: Record<string, string>): void {
  for (const [name, value] of Object.entries(meta)) {
    const ofCaller = /^(authorization|splat-secret|traceparent|tracestate|baggage|b3|x-b3-.*)$/.test(name);
    const ofProxy = /^(forwarded|x-forwarded-.*|x-real-ip)$/.test(name);
    if (value !== upgrade[name] && !ofCaller && (ofProxy || Object.keys(upgrade).includes(name))) {
      throw new TypeError(`On a WebSocket, ${name} is a header of the upgrade, which a call cannot set`);
    }
  }
}

/** A server of version 0.2.0 has streams only on a WebSocket, and says so before it starts the call. */
export function needsSocket(answer: Map<string, RpcParsed>): boolean {
  const error = answer.get("error");
  return error instanceof Map && String(error.get("message")).startsWith("Streams and calls back need a two-way");
}

export function isDraining(answer: Map<string, RpcParsed>): boolean {
  const error = readAny(answer.get("error") ?? null);
  return (
    isPlain(error) &&
    error["code"] === RpcError.OVERLOADED &&
    isPlain(error["data"]) &&
    error["data"]["reason"] === "draining"
  );
}
