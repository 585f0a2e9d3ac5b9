// Colours JSON and the snippets.

import { h } from "./dom.js";

/** @typedef {"json" | "shell" | "python" | "java"} Language */

const STRING = /"[^"\\]*(?:\\.[^"\\]*)*"/.source;
const NUMBER = /(?<number>-?\b\d[\w.+-]*|\b(?:true|false|null|True|False|None)\b)/.source;
const CALLED = /(?<type>\b[A-Z]\w*)|(?<call>\b\w+(?=\())/.source;
const DATA = `(?<key>${STRING}(?=:))|(?<string>${STRING})|${NUMBER}`;

/** Each group is named after its class in the style sheet. */
const GRAMMARS = {
  json: DATA,
  shell: `(?<call>^curl)|(?<keyword>(?<= )--?[a-zA-Z][\\w-]*)|${DATA}|(?<plain>https?:[^']*)`,
  python: `${DATA}|(?<keyword>\\b(?:from|import|with|as|for|in)\\b)|(?<name>\\w+(?==))|${CALLED}`,
  java: `${DATA}|(?<keyword>\\b(?:import|public|class|static|void|throws|try|new|var|for|int|return)\\b)|${CALLED}`,
};

/**
 * Returns a block of code. A text past the limit is cut short, and says so.
 * @param {string} text
 * @param {Language} language
 */
export function codeBlock(text, language, limit = 60_000) {
  const shown = text.slice(0, limit);
  const block = h("pre", { class: "code" });
  let end = 0;
  for (const match of shown.matchAll(new RegExp(GRAMMARS[language], "g"))) {
    const [group = ""] = Object.entries(match.groups ?? {}).find(([, found]) => found) ?? [];
    const token = h("span", { class: `is-${group}` }, match[0]);
    // A frame has no spaces to wrap at.
    const gap = shown[match.index - 1] === "," ? h("wbr") : "";
    block.append(shown.slice(end, match.index), gap, token);
    end = match.index + match[0].length;
  }
  block.append(shown.slice(end));
  if (shown.length < text.length) {
    const rest = (text.length - shown.length).toLocaleString("en");
    block.append(h("span", { class: "cut" }, `… and ${rest} more characters`));
  }
  return block;
}
