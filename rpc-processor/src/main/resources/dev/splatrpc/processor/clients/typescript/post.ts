// Calls by fetch.

import { RpcError } from "./basics.js";
import { parseJson, type RpcParsed } from "./json.js";
import { frameOf, type RpcRequest } from "./messages.js";

export const codesByStatus: Record<number, number> = {
  401: RpcError.UNAUTHENTICATED,
  403: RpcError.FORBIDDEN,
  413: RpcError.LIMIT_EXCEEDED,
  429: RpcError.OVERLOADED,
  503: RpcError.OVERLOADED,
};

export async function post(
  send: typeof fetch,
  url: URL,
  request: RpcRequest,
  signal: AbortSignal,
): Promise<Map<string, RpcParsed>> {
  const headers = { ...request.meta, "content-type": "application/json" };
  let status: number;
  let text: string;
  try {
    const response = await send(url.href, {
      method: "POST",
      headers,
      body: frameOf({ ...request, meta: {} }, 1),
      signal,
    });
    [status, text] = [response.status, await response.text()];
  } catch (failure) {
    const why = failure instanceof Error && "cause" in failure ? failure.cause : failure;
    throw signal.aborted
      ? signal.reason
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
  if (succeeded && !request.wantsAnswer) return new Map();
  const message = `${url.host} sent HTTP ${status} and no JSON-RPC answer: ${JSON.stringify(text.trim().slice(0, 200))}`;
  throw new RpcError(codesByStatus[status] ?? RpcError.UNAVAILABLE, message, { status });
}
