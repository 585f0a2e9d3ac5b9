// What joins a generated client to its channel.

import type { RpcOptions } from "./basics.js";
import { RpcChannel } from "./channel.js";

export type RpcCaller = Pick<RpcChannel, "call" | "stream" | "close">;

/**
 * Gives a client its `_channel`. Vue and its kin put a proxy around a client, through which no private member can
 * be read. They leave a frozen object of functions alone.
 */
export function connect(client: object, url: string | URL, options: RpcOptions): void {
  const channel = new RpcChannel(url, options);
  const caller: RpcCaller = {
    call: (method, required, own) => channel.call(method, required, own),
    stream: (method, required, own) => channel.stream(method, required, own),
    close: () => channel.close(),
  };
  Object.defineProperty(client, "_channel", { value: Object.freeze(caller) });
}
