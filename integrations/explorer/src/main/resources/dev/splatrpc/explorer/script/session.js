// Who is using the page, and what the server lets them see.

import { asText } from "./json.js";
import { readMethods } from "./methods.js";
import { post, requestOf } from "./rpc.js";

const DISCOVERY_TIMEOUT_MS = 30_000;

export class Session {
  /** Empty for none. */
  token = "";
  /** Whether the server needs credentials that the browser adds, such as a Basic login or a cookie. */
  browserLogsIn = false;
  /** @type {{token: string, name: string}} the last user whom the server accepted */
  #user = { token: "", name: "" };

  /**
   * Reads the methods, and tells whether they are for another user than last time.
   * @param {AbortSignal} signal
   */
  async discover(signal) {
    const call = {
      request: requestOf("rpc.discover", undefined, 1),
      token: this.token,
      signal: AbortSignal.any([signal, AbortSignal.timeout(DISCOVERY_TIMEOUT_MS)]),
      log: () => {},
    };
    const document = await post(call);
    if (!(document instanceof Map && document.has("openrpc"))) {
      throw new Error("The answer to `rpc.discover` is not an OpenRPC document.");
    }
    const failsWithout = await post({ ...call, credentials: "omit" }).then(
      () => false,
      () => true,
    );
    signal.throwIfAborted();
    this.browserLogsIn = failsWithout;
    const last = this.#user;
    this.#user = { token: call.token, name: asText(document.get("x-caller")) };
    const isSame = this.#user.name ? this.#user.name === last.name : call.token === last.token;
    const wasAnonymous = !last.token && !last.name;
    return { methods: readMethods(document), isOtherUser: !isSame && !wasAnonymous };
  }
}
