// JSON-RPC over a WebSocket, for methods with streams. Each call has a connection of its own.

/** @import { Json, JsonList, JsonMap } from "./json.js" */
/** @import { Call } from "./rpc.js" */
import { asList, asMap, compactJson, Digits, jsonObject, tryJson } from "./json.js";
import { ENDPOINT, requestOf, resultOf } from "./rpc.js";

/** The wait between pulls. The producer waits too, so a fast stream cannot swamp the page. */
const PULL_PAUSE_MS = 40;

const NOT_OPENED =
  "Streams need a WebSocket, and none could be opened. The server may be down, or a proxy may " +
  "not pass WebSockets on. An endpoint that is hosted in another HTTP server has none, and one " +
  "with a challenge wants the token in a header, which a browser cannot set.";

/** Has one request under way at a time. */
class Line {
  #socket = new WebSocket(ENDPOINT.replace(/^http/, "ws"));
  #log;
  /** @type {(answer: JsonMap) => void} */
  #answered = () => {};
  /** @type {(failure: Error) => void} */
  #failed = () => {};
  /** @type {Error | undefined} */
  #failure;

  /** @param {Call} call */
  constructor({ signal, log }) {
    this.#log = log;
    let opened = false;
    this.#socket.addEventListener("open", () => {
      opened = true;
      this.#answered(new Map());
    });
    this.#socket.addEventListener("message", ({ data }) => this.#receive(String(data)));
    this.#socket.addEventListener("close", ({ code, reason }) => {
      const why = `The connection closed with code ${code}${reason ? `: ${reason}` : ""}.`;
      this.#fail(new Error(opened ? why : NOT_OPENED));
    });
    signal.addEventListener("abort", () => this.#fail(new Error("Stopped")));
  }

  /** @param {Error} failure */
  #fail(failure) {
    this.#failure ??= failure;
    this.#failed(failure);
  }

  /** @param {string} text */
  #receive(text) {
    this.#log("received", text);
    const message = tryJson(text);
    if (!(message instanceof Map)) {
      this.#fail(new Error("The server sent a frame that is not JSON-RPC."));
    } else if (!message.has("method")) {
      this.#answered(message);
    } else if (message.has("id")) {
      const error = jsonObject({
        code: new Digits("-32601"),
        message: "The explorer has no methods",
      });
      const outcome = message.get("method") === "$/ping" ? { result: null } : { error };
      this.send(jsonObject({ jsonrpc: "2.0", id: message.get("id"), ...outcome }));
    }
  }

  /**
   * Waits for the connection to open, and after that for the next answer.
   * @returns {Promise<JsonMap>}
   */
  next() {
    return new Promise((resolve, reject) => {
      this.#answered = resolve;
      this.#failed = reject;
      if (this.#failure) reject(this.#failure);
    });
  }

  /** @param {JsonMap} message */
  send(message, token = "") {
    if (this.#socket.readyState !== WebSocket.OPEN) return;
    /** @param {string} secret */
    const text = (secret) => {
      const meta = jsonObject({ authorization: `Bearer ${secret}` });
      return compactJson(token ? new Map(message).set("meta", meta) : message);
    };
    this.#log("sent", text("…"));
    this.#socket.send(text(token));
  }

  /** The server ends the connection's calls and streams with it. */
  close() {
    this.#socket.close(1000);
  }
}

/**
 * @param {Call} call
 * @param {((items: JsonList) => void) | undefined} onItems given if the result is a stream
 * @returns {Promise<Json | undefined>} undefined for a notification, or at the end of a stream
 */
export async function callBySocket(call, onItems) {
  const line = new Line(call);
  try {
    await line.next();
    line.send(call.request, call.token);
    if (!call.request.has("id")) return undefined;
    const result = resultOf(await line.next());
    if (!onItems || result === null) return result;
    const token = asMap(result).get("token") ?? null;
    let batch = asMap(result);
    for (let id = 2; ; id++) {
      onItems(asList(batch.get("values")));
      if (token === null || batch.get("finished") === true) return undefined;
      await new Promise((resume) => setTimeout(resume, PULL_PAUSE_MS));
      line.send(requestOf("$/enumerator/next", jsonObject({ token }), id));
      batch = asMap(resultOf(await line.next()));
    }
  } finally {
    line.close();
  }
}
