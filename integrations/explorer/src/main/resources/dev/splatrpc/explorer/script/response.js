// Shows how a call went: its result, items or error, its time, and its frames.

/** @import { Items } from "./events.js" */
/** @import { Json } from "./json.js" */
/** @import { Method } from "./methods.js" */
import { announce, fill, h, icon, messageOf } from "./dom.js";
import { codeBlock } from "./highlight.js";
import { compactJson, prettyJson } from "./json.js";
import { RpcError } from "./rpc.js";
import { copyButton, tabs } from "./widgets.js";

const KEPT_LINES = 200;
const LINE_CHARS = 2000;

const ERROR_NAMES = new Map([
  ["-32700", "Malformed"],
  ["-32600", "Not a request"],
  ["-32601", "Unknown method"],
  ["-32602", "Invalid arguments"],
  ["-32603", "Internal error"],
  ["-32050", "Overloaded"],
  ["-32051", "Deadline passed"],
  ["-32052", "Unauthenticated"],
  ["-32053", "Forbidden"],
  ["-32054", "Past a limit"],
  ["-32055", "Unreachable"],
  ["-32800", "Cancelled"],
]);

/** @param {number} ms */
function duration(ms) {
  return ms < 1000 ? `${ms.toFixed(ms < 10 ? 1 : 0)} ms` : `${(ms / 1000).toFixed(1)} s`;
}

/** The last lines of something that may never end. */
class Tail {
  count = 0;
  #notice = h("p", { class: "note" });
  #list = h("ol", { class: "lines" });
  element = h("div", {}, this.#notice, this.#list);

  /**
   * @template T
   * @param {number} count how many values have come
   * @param {T[]} kept the last of them
   * @param {(value: T, number: number) => HTMLElement} line
   */
  add(count, kept, line) {
    const pane = this.element.parentElement;
    const following = pane && pane.scrollHeight - pane.scrollTop - pane.clientHeight < 24;
    this.count += count;
    this.#list.append(...kept.map((value, at) => line(value, this.count - kept.length + at + 1)));
    while (this.#list.childElementCount > KEPT_LINES) this.#list.firstElementChild?.remove();
    if (this.count > KEPT_LINES) this.#notice.textContent = `Only the last ${KEPT_LINES} are kept.`;
    if (following) pane.scrollTop = pane.scrollHeight;
  }

  text() {
    return Array.from(this.#list.querySelectorAll("pre"), (line) => line.textContent).join("\n");
  }
}

export class ResponsePanel {
  #method;
  #started = 0;
  /** @type {[tone: string, text: string]} */
  #outcome = ["", ""];
  #isOld = false;
  #result = "";
  #frames = new Tail();
  /** @type {Tail | undefined} */
  #items;
  #status = h("span", { class: "status" });
  #time = h("span", { class: "time" });
  #resultPane = h("div", { class: "pane", tabindex: "0" });
  #framesPane = h("div", { class: "pane", tabindex: "0" });

  /** @param {Method} method */
  constructor(method) {
    this.#method = method;
    const views = tabs("Response", [
      ["Result", this.#resultPane],
      ["Frames", this.#framesPane],
    ]);
    const copy = copyButton("Copy the response", () =>
      views.current() === 1 ? this.#frames.text() : (this.#items?.text() ?? this.#result),
    );
    /** @type {(text: string) => HTMLElement} */
    const waiting = (text) => h("p", { class: "blank" }, icon("play"), text);
    fill(this.#resultPane, waiting("Make the call to see its result."));
    fill(this.#framesPane, waiting("Make the call to see what crosses the wire."));
    this.element = h(
      "section",
      { class: "panel response", "aria-label": "Response" },
      h("div", { class: "bar" }, views.element, this.#status, this.#time, copy),
      this.#resultPane,
      this.#framesPane,
    );
    this.#followWhenShown(this.#resultPane);
    this.#followWhenShown(this.#framesPane);
  }

  /**
   * A pane that is out of sight does not scroll, so a stream is taken to its end when it returns.
   * @param {HTMLElement} pane
   */
  #followWhenShown(pane) {
    let wasHidden = true;
    new ResizeObserver(() => {
      if (wasHidden && this.#items) pane.scrollTop = pane.scrollHeight;
      wasHidden = pane.clientHeight === 0;
    }).observe(pane);
  }

  /**
   * @param {"busy" | "good" | "bad" | "plain"} tone
   * @param {string} text
   */
  #show(tone, text) {
    this.#outcome = [tone, text];
    this.markOld(this.#isOld);
    const count = this.#items?.count;
    const items =
      count === undefined ? "" : `${count.toLocaleString("en")} item${count === 1 ? "" : "s"}`;
    const time = tone === "busy" ? "" : duration(performance.now() - this.#started);
    this.#time.textContent = [items, time].filter(Boolean).join(" · ");
    if (tone !== "busy") announce(`${this.#method.name}: ${text}, ${this.#time.textContent}`);
  }

  /** @param {boolean} isOld whether the form has changed since the call was made */
  markOld(isOld) {
    const [tone, text] = this.#outcome;
    const shownAsOld = isOld && tone !== "busy";
    this.#isOld = isOld;
    this.#status.className = `status ${shownAsOld ? "plain" : tone}`;
    this.#status.textContent = shownAsOld ? `Earlier call: ${text}` : text;
    this.element.classList.toggle("old", shownAsOld);
  }

  start() {
    this.#isOld = false;
    this.#started = performance.now();
    this.#result = "";
    this.#items = undefined;
    this.#frames = new Tail();
    fill(this.#resultPane);
    fill(this.#framesPane, this.#frames.element);
    this.#show("busy", "Calling");
  }

  /**
   * @param {"sent" | "received"} direction
   * @param {string} frame
   */
  log(direction, frame) {
    const arrow = h("span", { class: direction, role: "img", "aria-label": direction });
    arrow.append(direction === "sent" ? "→" : "←");
    this.#frames.add(1, [frame.trimEnd()], (text) =>
      h("li", {}, arrow, codeBlock(text, "json", LINE_CHARS)),
    );
  }

  /** @param {Items} items */
  addItems(items) {
    if (!this.#items) {
      this.#items = new Tail();
      fill(this.#resultPane, this.#items.element);
      announce("The stream is open");
    }
    this.#items.add(items.count, items.last(KEPT_LINES), (item, number) =>
      h("li", {}, h("span", {}, String(number)), codeBlock(compactJson(item), "json", LINE_CHARS)),
    );
    this.#show("busy", "Live");
  }

  /** @param {Json | undefined} result */
  succeed(result) {
    this.#show("good", this.#items ? "Ended" : result === undefined ? "Sent" : "OK");
    if (result !== undefined) {
      this.#result = prettyJson(result);
      fill(this.#resultPane, codeBlock(this.#result, "json"));
    } else if (!this.#items) {
      const note = "A notification has no answer, so the server does not say if it failed.";
      fill(this.#resultPane, h("p", { class: "blank" }, icon("check"), note));
    }
  }

  stop() {
    this.#show("plain", "Stopped");
    if (this.#items) return;
    const note = "The page has stopped waiting. A POST cannot be cancelled, so the call runs on.";
    fill(this.#resultPane, h("p", { class: "blank" }, icon("stop"), note));
  }

  /** @param {unknown} failure */
  fail(failure) {
    const error = failure instanceof RpcError ? failure : undefined;
    const declared = this.#method.errors.find(({ code }) => code === error?.code);
    const name = declared?.name ?? ERROR_NAMES.get(error?.code ?? "") ?? "Error";
    const data = error?.json.get("data");
    this.#show("bad", error ? `Error ${error.code}` : "Failed");
    this.#result = error ? prettyJson(error.json) : messageOf(failure);
    const heading = h("strong", {}, error ? name : "No answer");
    this.#resultPane.append(
      h("div", { class: "failure" }, heading, h("p", {}, messageOf(failure).slice(0, LINE_CHARS))),
      data === undefined ? "" : codeBlock(prettyJson(data), "json"),
    );
    if (this.#items) this.#resultPane.scrollTop = this.#resultPane.scrollHeight;
  }
}
