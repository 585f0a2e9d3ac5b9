// Opens a WebSocket. Node 20 has none, so there it is made from an upgraded HTTP request.

import type { RpcSocket } from "./basics.js";

export interface RpcPipe {
  on(type: string, listener: (...parts: never[]) => void): RpcPipe;
  write(bytes: Uint8Array): void;
  end(): void;
  destroy(): void;
  unshift(bytes: Uint8Array): void;
  setTimeout(millis: number, action: () => void): void;
}

export interface RpcNodeModule {
  request(url: string, options: object): RpcPipe;
  createHash(algorithm: string): { update(text: string): { digest(encoding: string): string } };
}

export interface RpcPlatform {
  WebSocket?: new (url: string, options?: object) => RpcSocket;
  process?: { versions?: { node?: string }; getBuiltinModule?(name: string): RpcNodeModule };
  document?: unknown;
}

export function openSocket(url: string, headers: Record<string, string>): RpcSocket {
  const { WebSocket, process, document } = globalThis as RpcPlatform;
  const isNode = process?.versions?.node !== undefined && process.getBuiltinModule !== undefined;
  // A browser cannot set these headers, and takes the argument for subprotocols. A bundler may give it a `process`.
  if (WebSocket) return isNode && !document ? new WebSocket(url, { headers }) : new WebSocket(url);
  const http = process?.getBuiltinModule?.(url.startsWith("wss:") ? "node:https" : "node:http");
  const hashes = process?.getBuiltinModule?.("node:crypto");
  if (!http || !hashes)
    throw new TypeError("There is no WebSocket here: use Node 20.16 or newer, or give the option openSocket");
  const key = btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(16))));
  const proof = hashes.createHash("sha1").update(`${key}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`).digest("base64");
  const upgrade = {
    ...headers,
    connection: "upgrade",
    upgrade: "websocket",
    "sec-websocket-version": "13",
    "sec-websocket-key": key,
  };
  return new RpcNodeSocket(http.request(url.replace(/^ws/, "http"), { headers: upgrade, agent: false }), proof);
}

/** A client's end of RFC 6455, for text messages and with no extensions. */
export class RpcNodeSocket implements RpcSocket {
  readonly #listeners = new Map<string, (event: object) => void>();
  readonly #decoder = new TextDecoder();
  #pipe: RpcPipe;
  #open = false;
  #head: number[] = [];
  #left = 0;
  #control: number[] = [];
  #text = "";

  /** @param proof what the server must answer the key with */
  constructor(request: RpcPipe, proof: string) {
    const fail = (failure: { message: string; status?: number }): void => this.#emit("error", failure);
    this.#pipe = request;
    request.on("error", fail);
    request.on("response", ({ statusCode }: { statusCode: number }) =>
      fail({ message: `the WebSocket was refused with HTTP ${statusCode}`, status: statusCode }),
    );
    request.on("upgrade", ({ headers }: { headers: Record<string, string> }, pipe: RpcPipe, early: Uint8Array) => {
      this.#pipe = pipe;
      if (headers["sec-websocket-accept"] !== proof) {
        pipe.destroy();
        fail({ message: "the server's Sec-WebSocket-Accept is wrong" });
        return;
      }
      this.#open = true;
      pipe.unshift(early);
      pipe.on("error", fail).on("close", () => this.#emit("close", { code: 1006 }));
      pipe.on("data", (bytes: Uint8Array) => this.#read(bytes));
      this.#emit("open", {});
    });
    request.end();
  }

  addEventListener(type: string, listener: (event: object) => void): void {
    this.#listeners.set(type, listener);
  }

  send(text: string): void {
    this.#write(1, new TextEncoder().encode(text));
  }

  close(): void {
    if (!this.#open) {
      this.#pipe.destroy();
      return;
    }
    this.#write(8, Uint8Array.of(1000 >> 8, 1000 & 255));
    this.#open = false;
    // The server closes first, so that no reset loses what it has yet to read.
    this.#pipe.setTimeout(500, () => this.#pipe.destroy());
  }

  #emit(type: string, event: object): void {
    this.#listeners.get(type)?.(event);
  }

  #write(opcode: number, payload: Uint8Array): void {
    if (!this.#open) return;
    const size = payload.length;
    const length =
      size < 126
        ? [size]
        : size < 65536
          ? [126, size >> 8, size]
          : [127, 0, 0, 0, 0, size >>> 24, size >> 16, size >> 8, size];
    const mask = crypto.getRandomValues(new Uint8Array(4));
    const frame = new Uint8Array(5 + length.length + size);
    frame.set([0x80 | opcode, 0x80 | (length[0] ?? 0), ...length.slice(1), ...mask]);
    frame.set(
      payload.map((byte, at) => byte ^ (mask[at & 3] ?? 0)),
      5 + length.length,
    );
    this.#pipe.write(frame);
  }

  #read(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const inPayload = this.#left > 0;
      if (!inPayload) this.#head.push(bytes[at++] ?? 0);
      const [first = 0, second, ...longer] = this.#head;
      if (inPayload) {
        const piece = bytes.subarray(at, at + this.#left);
        [at, this.#left] = [at + piece.length, this.#left - piece.length];
        if (first & 8) this.#control.push(...piece.subarray(0, 125));
        else this.#text += this.#decoder.decode(piece, { stream: true });
      } else if (second === undefined || longer.length < (second === 126 ? 2 : second === 127 ? 8 : 0)) {
        continue;
      } else {
        this.#left = longer.reduce((sum, byte) => sum * 256 + byte, longer.length > 0 ? 0 : second);
      }
      if (this.#left === 0) this.#finishFrame(first);
    }
  }

  #finishFrame(first: number): void {
    const control = Uint8Array.from(this.#control);
    [this.#head, this.#control] = [[], []];
    if ((first & 15) === 8) {
      const [high = 1005 >> 8, low = 1005 & 255] = control;
      this.#emit("close", { code: high * 256 + low, reason: new TextDecoder().decode(control.subarray(2)) });
    } else if ((first & 15) === 9) {
      this.#write(10, control);
    } else if (!(first & 8) && first & 0x80) {
      const data = this.#text + this.#decoder.decode();
      this.#text = "";
      this.#emit("message", { data });
    }
  }
}
