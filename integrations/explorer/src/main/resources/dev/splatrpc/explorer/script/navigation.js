// The list of methods, and its filter.

/** @import { Method } from "./methods.js" */
import { byId, fill, h, newId } from "./dom.js";
import { classesOf } from "./methods.js";

/** @param {Method} method */
export function fragmentOf(method) {
  // A lone surrogate has no encoding, so it is replaced.
  return `#${encodeURIComponent(method.name.replace(/\p{Cs}/gu, "\ufffd"))}`;
}

const NO_MATCH = 3;

/**
 * Returns how well a method matches the filter. A name comes before a service or a description.
 * @param {Method} method
 * @param {string[]} words in lower case
 */
function rankOf({ name, service, doc }, words) {
  /** @param {string} text */
  const hasAll = (text) => words.every((word) => text.toLowerCase().includes(word));
  const parts = name.toLowerCase().split(/[./]/);
  if (hasAll(name)) return parts.some((part) => part.startsWith(words[0] ?? "")) ? 0 : 1;
  return hasAll(`${name} ${classesOf(service).join(".")} ${doc}`) ? 2 : NO_MATCH;
}

export class MethodList {
  #element = byId("methods", HTMLElement);
  #filter = byId("filter", HTMLInputElement);
  #count = byId("count", HTMLElement);
  #menu = byId("menu", HTMLButtonElement);
  /** @type {Map<Method, HTMLAnchorElement>} */
  #links = new Map();
  /** @type {Set<string>} the names of the methods that have a call under way */
  #busy = new Set();

  /** @param {() => void} onChoice called after a link was followed */
  constructor(onChoice) {
    this.#filter.addEventListener("input", () => this.#applyFilter());
    this.#menu.addEventListener("click", () => this.expand(this.#menu.ariaExpanded !== "true"));
    byId("sidebar", HTMLElement).addEventListener("keydown", (event) => this.#onKey(event));
    this.#element.addEventListener("click", (event) => {
      const link = event.target instanceof Element && event.target.closest("a");
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      if (link.hash !== location.hash) history.pushState(null, "", link.href);
      this.expand(false);
      onChoice();
    });
  }

  /** @param {Method[]} methods */
  show(methods) {
    /** @type {Map<string, HTMLElement>} */
    const lists = new Map();
    this.#links.clear();
    fill(this.#element);
    for (const method of methods) {
      const list = lists.get(method.service) ?? this.#addGroup(method.service);
      lists.set(method.service, list);
      const kind = method.streams ? "stream" : !method.result && "notify";
      const link = h(
        "a",
        { href: fragmentOf(method), title: method.name, tabindex: "-1" },
        h(method.deprecated ? "s" : "span", { class: "name" }, method.name),
        kind && h("span", { class: "aside" }, kind),
      );
      link.classList.toggle("running", this.#busy.has(method.name));
      this.#links.set(method, link);
      list.append(h("li", {}, link));
    }
    this.#filter.disabled = methods.length === 0;
    this.#applyFilter();
  }

  /** @param {string} service */
  #addGroup(service) {
    const title = classesOf(service).join(".") || "Functions";
    const heading = h("p", { class: "group", id: newId(), title: service }, title);
    const list = h("ul", { "aria-labelledby": heading.id });
    this.#element.append(h("div", {}, heading, list));
    return list;
  }

  #applyFilter() {
    const words = this.#filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const ranked = [...this.#links].map(([method, link]) => ({
      link,
      rank: rankOf(method, words),
    }));
    const groups = new Set();
    for (const { link, rank } of ranked.sort((a, b) => a.rank - b.rank)) {
      const row = link.parentElement;
      row?.toggleAttribute("hidden", rank === NO_MATCH);
      row?.parentElement?.append(row);
      groups.add(row?.parentElement?.parentElement);
    }
    this.#element.append(...groups);
    const total = this.#links.size;
    const shown = words.length > 0 ? `${this.#shown().length} of ` : "";
    this.#count.textContent = total ? `${shown}${total} method${total === 1 ? "" : "s"}` : "";
    this.#keepOneTabStop();
  }

  clearFilter() {
    this.#filter.value = "";
    this.#applyFilter();
  }

  #shown() {
    return [...this.#element.querySelectorAll("a")].filter((link) => !link.parentElement?.hidden);
  }

  /** Tab passes the list in one step, however long it is. Arrows move within it. */
  #keepOneTabStop() {
    const shown = this.#shown();
    const stop = shown.find((link) => link.ariaCurrent) ?? shown[0];
    for (const link of shown) link.tabIndex = link === stop ? 0 : -1;
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    /** @type {HTMLElement[]} */
    const stops = [this.#filter, ...this.#shown()];
    const at = event.target instanceof HTMLElement ? stops.indexOf(event.target) : -1;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      stops[at + (event.key === "ArrowDown" ? 1 : -1)]?.focus();
    } else if (event.key === "Enter" && at === 0) {
      const wanted = this.#filter.value.trim();
      const exact = [...this.#links].find(([{ name }]) => name === wanted);
      (exact?.[1] ?? stops[1])?.click();
    } else if (event.key === "Escape") {
      this.clearFilter();
      this.expand(false);
      this.#menu.focus();
    } else {
      return;
    }
    event.preventDefault();
  }

  /** @param {Method | undefined} current */
  mark(current) {
    for (const [method, link] of this.#links) link.ariaCurrent = method === current ? "page" : null;
    if (current) this.#links.get(current)?.scrollIntoView({ block: "nearest" });
    this.#keepOneTabStop();
  }

  /**
   * @param {string} name
   * @param {boolean} busy
   */
  markBusy(name, busy) {
    if (busy) this.#busy.add(name);
    else this.#busy.delete(name);
    for (const [method, link] of this.#links) {
      if (method.name === name) link.classList.toggle("running", busy);
    }
  }

  /**
   * Opens or closes the list, on a screen that is too narrow to have it always.
   * @param {boolean} open
   */
  expand(open) {
    this.#menu.ariaExpanded = String(open);
  }

  focusFilter() {
    this.expand(true);
    this.#filter.select();
    this.#filter.focus();
  }
}
