// Reads the endpoint's methods, and shows the one that the URL's fragment names.

/** @import { Method } from "./methods.js" */
import { announce, byId, fill } from "./dom.js";
import { focusIn } from "./field.js";
import { fragmentOf, MethodList } from "./navigation.js";
import { discoveryNotice, notice } from "./notices.js";
import { ENDPOINT } from "./rpc.js";
import { Session } from "./session.js";
import { setUpTheme } from "./theme.js";
import { setUpToken } from "./token.js";
import { MethodView } from "./view.js";

class Explorer {
  #session = new Session();
  /** @type {Method[]} */
  #methods = [];
  /** @type {Map<string, MethodView>} Each keeps its form, and its stream, while another is shown. */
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
    this.#session.token = token;
    if (token === "") this.#clear();
    this.discover();
  });

  constructor() {
    addEventListener("hashchange", () => this.#route());
    addEventListener("keydown", (event) => this.#onKey(event));
    addEventListener("beforeunload", (event) => {
      if ([...this.#views.values()].some((view) => view.edited)) event.preventDefault();
    });
    byId("skip", HTMLButtonElement).addEventListener("click", () => focusIn(this.#main));
  }

  /** Leaves nothing of what a user has seen or typed. */
  #clear() {
    if (this.#views.size > 0) history.replaceState(null, "", location.pathname + location.search);
    for (const view of this.#views.values()) view.stop();
    this.#views.clear();
    this.#list.clearFilter();
  }

  /** The forms stay out of sight until the server has said whether the user is still the same. */
  async discover() {
    this.#discovery.abort();
    this.#discovery = new AbortController();
    const { signal } = this.#discovery;
    this.#setMethods([]);
    this.#say(notice("list", "Reading the methods…", ""));
    try {
      const { methods, isOtherUser } = await this.#session.discover(signal);
      if (isOtherUser) this.#clear();
      this.#setMethods(methods);
      if (this.#methods.length > 0) return this.#route();
      const text = "This endpoint has none, or none that you may call.";
      this.#say(notice("list", "No methods", text, ["Enter a token", this.#askToken]));
    } catch (failure) {
      if (signal.aborted) return;
      const actions = { retry: () => this.discover(), askToken: this.#askToken };
      this.#say(discoveryNotice(failure, this.#session.token !== "", actions));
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
      this.#views.get(method.name) ??
      new MethodView(method, this.#session, (busy) => this.#list.markBusy(method.name, busy));
    this.#views.set(method.name, view);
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
      if (!event.repeat) this.#current?.call();
    } else if (event.key === "Escape") {
      this.#current?.stop();
    }
  }
}

setUpTheme();
byId("endpoint", HTMLElement).textContent = ENDPOINT;
new Explorer().discover();
