// Tabs, and a button that copies.

import { announce, button, fill, h, icon, newId } from "./dom.js";

/**
 * Makes a row of tabs that show one panel at a time, and follow the arrow keys.
 * @param {string} label
 * @param {[name: string, panel: HTMLElement][]} panels
 * @param {(index: number) => boolean} [allow] may refuse a change
 */
export function tabs(label, panels, allow = () => true) {
  let current = 0;
  const buttons = panels.map(([name, panel], index) => {
    panel.id = newId();
    const attributes = { role: "tab", id: newId(), "aria-controls": panel.id };
    const tab = button(attributes, () => select(index), name);
    panel.setAttribute("role", "tabpanel");
    panel.setAttribute("aria-labelledby", tab.id);
    return tab;
  });
  const paint = () => {
    for (const [index, tab] of buttons.entries()) {
      tab.setAttribute("aria-selected", String(index === current));
      tab.tabIndex = index === current ? 0 : -1;
      panels[index]?.[1].toggleAttribute("hidden", index !== current);
    }
  };
  /** @param {number} index */
  const select = (index) => {
    if (index !== current && allow(index)) current = index;
    paint();
  };
  const element = h("div", { class: "tabs", role: "tablist", "aria-label": label }, ...buttons);
  element.addEventListener("keydown", (event) => {
    const targets = { ArrowLeft: current - 1, ArrowRight: current + 1, Home: 0, End: -1 };
    const target = new Map(Object.entries(targets)).get(event.key);
    if (target === undefined) return;
    event.preventDefault();
    select((target + buttons.length) % buttons.length);
    buttons[current]?.focus();
  });
  paint();
  return { element, select, current: () => current };
}

/**
 * @param {string} label
 * @param {() => string} text
 */
export function copyButton(label, text) {
  const attributes = { class: "quiet square", "aria-label": label, title: label };
  const element = button(attributes, copy, icon("copy"));
  async function copy() {
    const done = await toClipboard(text());
    announce(done ? "Copied" : "The browser did not allow copying");
    fill(element, icon(done ? "check" : "cross"));
    setTimeout(() => fill(element, icon("copy")), 1500);
  }
  return element;
}

/** @param {string} text */
async function toClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page on plain HTTP has no navigator.clipboard, except on localhost.
    /** @param {ClipboardEvent} event */
    const supply = (event) => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", supply);
    const done = document.execCommand("copy");
    document.removeEventListener("copy", supply);
    return done;
  }
}
