// One method's page: its docs, its form, and the call that the form makes.

/** @import { Method } from "./methods.js" */
/** @import { Json } from "./json.js" */
/** @import { Session } from "./session.js" */
import { fill, h, icon } from "./dom.js";
import { ArgumentForm } from "./form.js";
import { sameJson } from "./json.js";
import { prose } from "./markdown.js";
import { classesOf } from "./methods.js";
import { reference } from "./reference.js";
import { ResponsePanel } from "./response.js";
import { post, RpcError, requestOf } from "./rpc.js";
import { signature } from "./signature.js";
import { SnippetPanel } from "./snippets.js";

/** Some browsers report a double tap as two single clicks, so clicks this close count as one. */
const DOUBLE_TAP_MS = 400;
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
  /** Whether the form holds anything that a reload would lose. */
  edited = false;
  #method;
  #session;
  #onBusy;
  #form;
  #response;
  #snippets;
  #submit = h("button", { type: "submit", class: "primary" });
  /** @type {AbortController | undefined} */
  #running;
  /** @type {Json | undefined} the params of the last call */
  #sent;
  /** @type {(() => void) | undefined} */
  #undoReset;
  #reset = h("button", { type: "button", class: "quiet" }, "Reset");
  #clickedAt = -Infinity;

  /**
   * @param {Method} method
   * @param {Session} session
   * @param {(busy: boolean) => void} onBusy
   */
  constructor(method, session, onBusy) {
    this.#method = method;
    this.#session = session;
    this.#onBusy = onBusy;
    this.#form = new ArgumentForm(method);
    this.#response = new ResponsePanel(method);
    this.#snippets = new SnippetPanel(method, session);
    const form = h(
      "form",
      { "aria-label": "Arguments", novalidate: true },
      h("div", { class: "heading" }, h("h2", {}, "Arguments"), this.#form.modes.element),
      this.#form.element,
      h("div", { class: "actions" }, this.#submit, this.#reset),
    );
    form.addEventListener("input", () => this.#onEdit(true, undefined));
    // Call and Reset change their meaning when they are pressed, so a double click counts once.
    this.#submit.addEventListener("click", (event) => {
      const isSecond = event.detail > 1 || event.timeStamp - this.#clickedAt < DOUBLE_TAP_MS;
      if (isSecond) event.preventDefault();
      else this.#clickedAt = event.timeStamp;
    });
    this.#reset.addEventListener("click", (event) => {
      if (event.detail < 2) this.#resetOrUndo();
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.#running) this.stop();
      else this.call();
    });
    form.addEventListener("keydown", (event) => {
      const inField = event.target instanceof Element && event.target.matches("textarea:not(.raw)");
      if (inField && event.key === "Enter" && !event.shiftKey && !event.isComposing) {
        event.preventDefault();
        if (!event.repeat) this.call();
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
    const params = this.#form.peek();
    this.#snippets.show(params);
    this.#response.markOld(this.#sent !== undefined && !sameJson(this.#sent, params));
  }

  /**
   * @param {boolean} edited
   * @param {(() => void) | undefined} undoReset
   */
  #onEdit(edited, undoReset) {
    this.edited = edited;
    this.#clickedAt = -Infinity;
    this.#undoReset = undoReset;
    this.#reset.textContent = undoReset ? "Undo reset" : "Reset";
    this.refresh();
  }

  #resetOrUndo() {
    if (this.#undoReset) {
      this.#undoReset();
      this.#onEdit(true, undefined);
    } else {
      this.#onEdit(false, this.#form.reset());
    }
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
      token: this.#session.token,
      signal: running.signal,
      onItems: result?.type.kind === "stream" ? response.addItems.bind(response) : undefined,
      log: response.log.bind(response),
    };
    this.#setRunning(running);
    this.#sent = params;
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
