// Reads the endpoint's methods, and shows the one that the URL's fragment names.

/** @import { Method } from "./methods.js" */
import { announce, byId, fill } from "./dom.js";
import { focusIn } from "./field.js";
import { readMethods } from "./methods.js";
import { fragmentOf, MethodList } from "./navigation.js";
import { discoveryNotice, notice } from "./notices.js";
import { ENDPOINT, post, requestOf } from "./rpc.js";
import { setUpTheme } from "./theme.js";
import { setUpToken } from "./token.js";
import { MethodView } from "./view.js";

const DISCOVERY_TIMEOUT_MS = 30_000;

class Explorer {
  #token = "";
  /** @type {Method[]} */
  #methods = [];
  /** @type {Map<Method, MethodView>} Each keeps its form, and its stream, while another is shown. */
  #views = new Map();
  /** @type {MethodView | undefined} */
  #current;
  #discovery = new AbortController();
  #main = byId("main", HTMLElement);
  #list = new MethodList(() => {
    this.#route();
    this.#main.querySelector("h1")?.focus({ preventScroll: true });
  });
  #askToken = setUpToken((token) => {
    this.#token = token;
    this.discover();
  });

  constructor() {
    addEventListener("hashchange", () => this.#route());
    addEventListener("keydown", (event) => this.#onKey(event));
    byId("skip", HTMLButtonElement).addEventListener("click", () => focusIn(this.#main));
  }

  /** Starts afresh, so that nothing is left of what another token saw. */
  async discover() {
    this.#discovery.abort();
    this.#discovery = new AbortController();
    const { signal } = this.#discovery;
    for (const view of this.#views.values()) view.stop();
    this.#views.clear();
    this.#setMethods([]);
    this.#say(notice("list", "Reading the methods…", ""));
    try {
      const document = await post({
        request: requestOf("rpc.discover", undefined, 1),
        token: this.#token,
        signal: AbortSignal.any([signal, AbortSignal.timeout(DISCOVERY_TIMEOUT_MS)]),
        log: () => {},
      });
      if (!(document instanceof Map && document.has("openrpc"))) {
        throw new Error("The answer to `rpc.discover` is not an OpenRPC document.");
      }
      this.#setMethods(readMethods(document));
      if (this.#methods.length > 0) return this.#route();
      const text = "This endpoint has none, or none that you may call.";
      this.#say(notice("list", "No methods", text, ["Enter a token", this.#askToken]));
    } catch (failure) {
      if (signal.aborted) return;
      const actions = { retry: () => this.discover(), askToken: this.#askToken };
      this.#say(discoveryNotice(failure, this.#token !== "", actions));
    }
  }

  /** @param {Method[]} methods */
  #setMethods(methods) {
    this.#methods = methods;
    this.#list.show(methods);
  }

  /** @param {HTMLElement} element */
  #say(element) {
    this.#current = undefined;
    fill(this.#main, element);
    document.title = "Splat RPC explorer";
    announce(element.querySelector("h1")?.textContent ?? "");
  }

  #route() {
    if (this.#methods.length === 0) return;
    const method = location.hash
      ? this.#methods.find((each) => new URL(fragmentOf(each), ENDPOINT).hash === location.hash)
      : this.#methods[0];
    this.#list.mark(method);
    if (!method) {
      const text = "The link names a method that is not here, or one that you may not call.";
      this.#say(notice("search", "No such method", text));
      return;
    }
    const view =
      this.#views.get(method) ??
      new MethodView(method, this.#token, (busy) => this.#list.markBusy(method, busy));
    this.#views.set(method, view);
    this.#current = view;
    view.refresh();
    fill(this.#main, view.element);
    this.#main.scrollTo(0, 0);
    document.title = `${method.name} · Splat RPC explorer`;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const target = event.target instanceof Element ? event.target : document.body;
    if (event.defaultPrevented || target.closest("dialog")) return;
    const command = event.ctrlKey || event.metaKey;
    if (
      command ? event.key === "k" : event.key === "/" && !target.matches("input, textarea, select")
    ) {
      event.preventDefault();
      this.#list.focusFilter();
    } else if (command && event.key === "Enter") {
      event.preventDefault();
      this.#current?.call();
    } else if (event.key === "Escape") {
      this.#current?.stop();
    }
  }
}

setUpTheme();
byId("endpoint", HTMLElement).textContent = ENDPOINT;
new Explorer().discover();
