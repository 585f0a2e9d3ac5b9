// Calls by fetch.

import type { RpcAddress } from "./address.js";
import { RpcError } from "./basics.js";
import { RpcEvents } from "./events.js";
import { parseJson, type RpcParsed } from "./json.js";
import { frameOf, type RpcRequest } from "./messages.js";
import { reasonOf } from "./signals.js";

export const codesByStatus: Record<number, number> = {
  401: RpcError.UNAUTHENTICATED,
  403: RpcError.FORBIDDEN,
  413: RpcError.LIMIT_EXCEEDED,
  429: RpcError.OVERLOADED,
  503: RpcError.OVERLOADED,
};

/**
 * Follows up to ten of 307 and 308, and none from HTTPS to HTTP. Any header could be a credential, and the user's own
 * `fetch` may add more, so neither is used past another origin. A browser hides a redirect's target, so it follows none.
 */
export async function postFollowingRedirects(
  send: typeof fetch,
  url: RpcAddress,
  request: RpcRequest,
  signal: AbortSignal,
): Promise<Response> {
  const body = frameOf({ ...request, meta: {} }, 1);
  for (let place = url.href, abroad = false, redirects = 0; ; redirects++) {
    const meta = Object.entries(request.meta).filter(([name]) => !abroad || name === "splat-timeout-ms");
    if (request.returnsStream) meta.push(["accept", "text/event-stream, application/json"]);
    const headers = { ...Object.fromEntries(meta), "content-type": "application/json" };
    const response: Response = await (abroad ? fetch : send)(place, {
      method: "POST",
      headers,
      body,
      signal,
      redirect: "manual",
    });
    const location = response.headers.get("location");
    if (location === null || ![307, 308].includes(response.status) || redirects === 10) return response;
    const next: URL = new URL(location, place);
    if (next.protocol !== "https:" && next.protocol !== new URL(place).protocol) return response;
    await response.body?.cancel();
    abroad ||= next.origin !== new URL(url.href).origin;
    place = next.href;
  }
}

export async function post(
  send: typeof fetch,
  url: RpcAddress,
  request: RpcRequest,
  signal: AbortSignal,
): Promise<Map<string, RpcParsed> | RpcEvents> {
  let status: number;
  let isPage: boolean;
  let text: string;
  try {
    const response = await postFollowingRedirects(send, url, request, signal);
    const type = response.headers.get("content-type") ?? "";
    if (request.returnsStream && response.ok && response.body && type.startsWith("text/event-stream"))
      return new RpcEvents(response.body, url.host);
    isPage = type.startsWith("text/html");
    [status, text] = [response.status, await response.text()];
  } catch (failure) {
    const why = failure instanceof Error && "cause" in failure ? failure.cause : failure;
    throw signal.aborted
      ? reasonOf(signal)
      : new RpcError(RpcError.UNAVAILABLE, `No answer from ${url.host}: ${String(why)}`, undefined, failure);
  }
  let answer: RpcParsed;
  try {
    answer = parseJson(text);
  } catch {
    answer = null;
  }
  const succeeded = status >= 200 && status < 300;
  if (answer instanceof Map && (answer.get("error") instanceof Map || (succeeded && answer.has("result"))))
    return answer;
  // A login page is no sign that a notification has arrived.
  if (succeeded && !request.wantsAnswer && !(isPage && text.trim() !== "")) return new Map();
  const message = `${url.host} sent ${status === 0 ? "a redirect" : `HTTP ${status}`} and no JSON-RPC answer: ${JSON.stringify(text.trim().slice(0, 200))}`;
  throw new RpcError(codesByStatus[status] ?? RpcError.UNAVAILABLE, message, { status });
}
