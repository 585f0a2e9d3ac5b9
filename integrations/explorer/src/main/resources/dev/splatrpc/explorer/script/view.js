// One method's page: its docs, its form, and the call that the form makes.

/** @import { Method } from "./methods.js" */
import { button, fill, h, icon } from "./dom.js";
import { ArgumentForm } from "./form.js";
import { prose } from "./markdown.js";
import { classesOf } from "./methods.js";
import { reference } from "./reference.js";
import { ResponsePanel } from "./response.js";
import { post, RpcError, requestOf } from "./rpc.js";
import { signature } from "./signature.js";
import { SnippetPanel } from "./snippets.js";

const SHORTCUT = /Mac|iP/.test(navigator.userAgent) ? "⌘ ↵" : "Ctrl ↵";

/** @param {Method} method */
function introduction(method) {
  const badges = [
    method.streams && "stream",
    !method.result && "notification",
    method.idempotent && "idempotent",
    method.deprecated && "deprecated",
  ].map((text) => text && h("span", { class: `badge ${text}` }, text));
  const service = classesOf(method.service).join(".");
  return h(
    "div",
    { class: "introduction" },
    service && h("p", { class: "eyebrow", title: method.service }, service),
    h("div", { class: "heading" }, h("h1", { tabindex: "-1" }, method.name), ...badges),
    prose(method.doc),
    signature(method),
  );
}

export class MethodView {
  #method;
  #token;
  #onBusy;
  #form;
  #response;
  #snippets;
  #submit = h("button", { type: "submit", class: "primary" });
  /** @type {AbortController | undefined} */
  #running;

  /**
   * @param {Method} method
   * @param {string} token
   * @param {(busy: boolean) => void} onBusy
   */
  constructor(method, token, onBusy) {
    this.#method = method;
    this.#token = token;
    this.#onBusy = onBusy;
    this.#form = new ArgumentForm(method);
    this.#response = new ResponsePanel(method);
    this.#snippets = new SnippetPanel(method, token !== "");
    const reset = button({ class: "quiet" }, () => this.#form.reset(), "Reset");
    const form = h(
      "form",
      { "aria-label": "Arguments", novalidate: true },
      h("div", { class: "heading" }, h("h2", {}, "Arguments"), this.#form.modes.element),
      this.#form.element,
      h("div", { class: "actions" }, this.#submit, reset),
    );
    form.addEventListener("input", () => this.refresh());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#running) this.stop();
      else this.call();
    });
    form.addEventListener("keydown", (event) => {
      const inField = event.target instanceof Element && event.target.matches("textarea:not(.raw)");
      if (inField && event.key === "Enter" && !event.shiftKey && !event.isComposing) {
        event.preventDefault();
        this.call();
      }
    });
    this.element = h(
      "article",
      { class: "method" },
      h("div", { class: "request" }, introduction(method), form),
      h("div", { class: "console" }, this.#response.element, this.#snippets.element),
      reference(method),
    );
    this.#setRunning(undefined);
  }

  refresh() {
    this.#snippets.show(this.#form.peek());
  }

  /** @param {AbortController | undefined} running */
  #setRunning(running) {
    this.#running = running;
    const key = h("kbd", { "aria-hidden": "true" }, running ? "Esc" : SHORTCUT);
    const verb = running ? "Stop" : this.#method.result ? "Call" : "Send";
    fill(this.#submit, icon(running ? "stop" : "play"), verb, key);
    this.#onBusy(running !== undefined);
  }

  /** Does nothing while a call is under way. */
  async call() {
    const params = this.#running ? undefined : this.#form.take();
    if (params === undefined) return;
    const { name, result } = this.#method;
    const response = this.#response;
    const running = new AbortController();
    const call = {
      request: requestOf(name, params, result && 1),
      token: this.#token,
      signal: running.signal,
      onItems: result?.type.kind === "stream" ? response.addItems.bind(response) : undefined,
      log: response.log.bind(response),
    };
    this.#setRunning(running);
    response.start();
    response.element.scrollIntoView({ block: "nearest" });
    try {
      response.succeed(await post(call));
    } catch (failure) {
      if (running.signal.aborted) response.stop();
      else response.fail(failure);
      if (failure instanceof RpcError && failure.code === "-32602") this.#form.blame(failure.json);
    } finally {
      this.#setRunning(undefined);
    }
  }

  stop() {
    this.#running?.abort();
  }
}
