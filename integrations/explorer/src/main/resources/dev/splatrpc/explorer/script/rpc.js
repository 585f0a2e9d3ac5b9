// JSON-RPC to the page's own endpoint, by POST.

/** @import { Items } from "./events.js" */
/** @import { Json, JsonMap } from "./json.js" */
import { readEvents } from "./events.js";
import { asDigits, asText, compactJson, Digits, jsonObject, tryJson } from "./json.js";

/**
 * @typedef {object} Call
 * @property {JsonMap} request
 * @property {string} token empty for none
 * @property {AbortSignal} signal
 * @property {RequestCredentials} [credentials] whether the browser may add its own
 * @property {((items: Items) => void) | undefined} [onItems] given if the result is a stream
 * @property {(direction: "sent" | "received", text: string) => void} log is never given the token
 */

/** Behind a proxy, only the browser knows the endpoint's public URL. */
export const ENDPOINT = location.origin + location.pathname;

const EVENTS = "text/event-stream";

/** An error that the server answered with. */
export class RpcError extends Error {
  /** @param {JsonMap} error */
  constructor(error) {
    super(asText(error.get("message")));
    this.code = asDigits(error.get("code"));
    this.json = error;
  }
}

/** An HTTP response that holds no JSON-RPC answer. */
export class HttpError extends Error {
  /**
   * @param {number} status
   * @param {string} body
   */
  constructor(status, body) {
    super(`HTTP ${status}${body.trim() ? `: ${body.trim().slice(0, 300)}` : ""}`);
    this.status = status;
  }
}

/**
 * @param {string} method
 * @param {Json | undefined} params
 * @param {number | undefined} id undefined for a notification
 */
export function requestOf(method, params, id) {
  const digits = id === undefined ? undefined : new Digits(String(id));
  return jsonObject({ jsonrpc: "2.0", id: digits, method, params });
}

/**
 * @param {JsonMap} answer
 * @returns {Json}
 * @throws {RpcError}
 */
function resultOf(answer) {
  const error = answer.get("error");
  if (error instanceof Map) throw new RpcError(error);
  return answer.get("result") ?? null;
}

/**
 * @param {Call} call
 * @returns {Promise<Json | undefined>} undefined for a notification, or at the end of a stream
 */
export async function post({ request, token, signal, credentials, onItems, log }) {
  const body = compactJson(request);
  log("sent", body);
  const response = await sendPost(body, token, signal, credentials).catch(noAnswer);
  if (response.type === "opaqueredirect") {
    throw new Error("The server redirected the call, perhaps to a log-in. Reload the page.");
  }
  if (onItems && response.body && response.headers.get("Content-Type")?.startsWith(EVENTS)) {
    const end = await readEvents(response.body, (items, events) => {
      signal.throwIfAborted();
      if (events) log("received", events);
      onItems(items);
    });
    return resultOf(end) ?? undefined;
  }
  const text = await response.text().catch(noAnswer);
  if (text) log("received", text);
  if (response.status === 204 && !request.has("id")) return undefined;
  const answer = tryJson(text);
  if (answer instanceof Map && answer.has("jsonrpc")) return resultOf(answer);
  throw new HttpError(response.status, text);
}

/**
 * @param {string} body
 * @param {string} token
 * @param {AbortSignal} signal
 * @param {RequestCredentials} credentials
 */
function sendPost(body, token, signal, credentials = "same-origin") {
  const headers = new Headers({
    "Content-Type": "application/json",
    Accept: `application/json, ${EVENTS}`,
  });
  if (token) headers.set("Authorization", `Bearer ${token}`);
  return fetch(ENDPOINT, {
    method: "POST",
    headers,
    body,
    signal,
    credentials,
    redirect: "manual",
    // Under the page's own no-referrer, some browsers would send "Origin: null".
    referrerPolicy: "same-origin",
  });
}

/**
 * @param {unknown} cause
 * @returns {never}
 */
function noAnswer(cause) {
  throw new Error("The server did not answer. It may be down, or out of reach.", { cause });
}
