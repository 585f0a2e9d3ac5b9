// What passes between a channel and its transports.

import { objectText } from "./json.js";
import { isIterable, isObject, misfit } from "./values.js";

/** A stream argument. */
export class RpcFeed {
  static #count = 0;
  readonly token = ++RpcFeed.#count;
  started = false;
  failure: unknown;
  readonly #items: AsyncGenerator<string, void>;

  constructor(items: unknown, write: (item: unknown) => string) {
    if (!isIterable(items) && !(isObject(items) && Symbol.asyncIterator in items))
      misfit("something to iterate over", items);
    this.#items = (async function* () {
      for await (const item of items as AsyncIterable<unknown>) yield write(item);
    })();
  }

  /** Returns one item, because the next may be long in coming. */
  async batch(): Promise<string> {
    this.started = true;
    const next = await this.#items.next();
    return next.done ? '{"values":[],"finished":true}' : `{"values":[${next.value}],"finished":false}`;
  }

  close(): void {
    this.#items
      .return()
      .catch((failure: unknown) => console.warn("A stream argument failed as it was closed", failure));
  }
}

export interface RpcRequest {
  method: string;
  params: string | undefined;
  wantsAnswer: boolean;
  returnsStream: boolean;
  meta: Record<string, string>;
  feeds: RpcFeed[];
}

export function controlRequest(method: string, params: string | undefined, wantsAnswer: boolean): RpcRequest {
  return { method, params, wantsAnswer, returnsStream: false, meta: {}, feeds: [] };
}

export function frameOf({ method, params, wantsAnswer, meta }: RpcRequest, id: number): string {
  const members: [string, string][] = [["jsonrpc", '"2.0"']];
  if (wantsAnswer) members.push(["id", String(id)]);
  members.push(["method", JSON.stringify(method)]);
  if (Object.keys(meta).length > 0) members.push(["meta", JSON.stringify(meta)]);
  if (params !== undefined) members.push(["params", params]);
  return objectText(members);
}
