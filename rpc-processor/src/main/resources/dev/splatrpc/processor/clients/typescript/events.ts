// A stream over HTTP, as server-sent events.

import { RpcError } from "./basics.js";
import { parseJson, type RpcParsed } from "./json.js";
import { reasonOf, unlessAborted } from "./signals.js";

/** A server sends a heartbeat every 15 seconds, so one that is silent for this long has gone. */
export const silenceMs = 120_000;

/** Its body is read only when a batch is wanted, which slows the producer. */
export class RpcEvents {
  readonly #reader: ReadableStreamDefaultReader<Uint8Array>;
  readonly #host: string;
  readonly #decoder = new TextDecoder();
  #unfinishedLine = "";
  #event = "";
  #data: string[] = [];
  #lastAnswer: Map<string, RpcParsed> | undefined;

  constructor(body: ReadableStream<Uint8Array>, host: string) {
    this.#reader = body.getReader();
    this.#host = host;
  }

  /** Returns the next batch, in the form of an answer to a pull on a WebSocket. */
  async pull(signal: AbortSignal): Promise<Map<string, RpcParsed>> {
    const items: RpcParsed[] = [];
    try {
      while (items.length === 0 && !this.#lastAnswer) {
        const lines = (await this.#read(signal)).split("\n");
        lines[0] = this.#unfinishedLine + lines[0];
        this.#unfinishedLine = lines.pop() ?? "";
        for (const line of lines) this.#take(line.endsWith("\r") ? line.slice(0, -1) : line, items);
      }
    } catch (failure) {
      const message = `The stream from ${this.#host} was cut short: ${String(failure)}`;
      throw signal.aborted ? reasonOf(signal) : new RpcError(RpcError.UNAVAILABLE, message, undefined, failure);
    }
    return items.length === 0 && this.#lastAnswer ? this.#lastAnswer : batchOf("values", items);
  }

  close(): void {
    this.#reader.cancel().catch(() => {});
  }

  async #read(signal: AbortSignal): Promise<string> {
    const timer = setTimeout(() => this.close(), silenceMs);
    try {
      const { done, value } = await unlessAborted(this.#reader.read(), signal);
      if (done) throw new Error("its last event never came");
      return this.#decoder.decode(value, { stream: true });
    } finally {
      clearTimeout(timer);
    }
  }

  #take(line: string, items: RpcParsed[]): void {
    if (line.startsWith("data:")) {
      this.#data.push(line.slice("data:".length));
    } else if (line.startsWith("event:")) {
      this.#event = line.slice("event:".length).trim();
    } else if (line === "") {
      if (this.#data.length > 0) this.#dispatch(this.#data.join("\n"), items);
      [this.#event, this.#data] = ["", []];
    }
  }

  #dispatch(data: string, items: RpcParsed[]): void {
    if (this.#event === "" || this.#event === "message") {
      items.push(parseJson(data));
    } else if (this.#event === "end") {
      this.#lastAnswer = batchOf("finished", true);
    } else if (this.#event === "error") {
      const answer = parseJson(data);
      this.#lastAnswer = new Map([["error", (answer instanceof Map && answer.get("error")) || data]]);
    }
  }
}

export function batchOf(member: string, value: RpcParsed): Map<string, RpcParsed> {
  return new Map([["result", new Map([[member, value]])]]);
}
