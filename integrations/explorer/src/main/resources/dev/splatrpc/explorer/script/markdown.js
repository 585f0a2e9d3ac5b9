// Shows the Markdown that the processor makes of Javadoc. It has no HTML, so a tag stays text.

import { h } from "./dom.js";

const FENCE = /^`{3,}$/;
const BULLET = /^(?:-|\d{1,9}\.) /;
const DEEPEST_LIST = 8;

/** Javadoc's own stars are not escaped, so those of `*args` and `2*3*4` must mark nothing. */
const INLINE = new RegExp(
  [
    /(?<!`)(?<ticks>`+)(?!`)(?<code>.+?)(?<!`)\k<ticks>(?!`)/,
    /\[(?<label>[^[\]]+)\]\((?<url>(?:https?|mailto):[^\s)]+)\)/,
    /(?<![\w*])(?<stars>\*{1,3})(?<stressed>[^\s*](?:.{0,500}?[^\s*])??)\k<stars>(?![\w*])/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gs",
);

/**
 * @param {string} doc
 * @param {string} [id]
 */
export function prose(doc, id) {
  return doc ? h("div", { class: "prose", id }, ...blocksOf(doc.split("\n"), 0)) : undefined;
}

/**
 * @param {string[]} lines
 * @param {number} depth how many lists are around them
 * @returns {HTMLElement[]}
 */
function blocksOf(lines, depth) {
  /** @type {HTMLElement[]} */
  const blocks = [];
  let at = 0;
  /** @type {(belongs: (line: string) => boolean) => string[]} */
  const takeWhile = (belongs) => {
    const start = at;
    while (at < lines.length && belongs(lines[at] ?? "")) at++;
    return lines.slice(start, at);
  };
  while (at < lines.length) {
    const first = lines[at++] ?? "";
    const bullet = depth < DEEPEST_LIST ? first.match(BULLET)?.[0] : undefined;
    if (FENCE.test(first)) {
      blocks.push(h("pre", { class: "code" }, takeWhile((line) => line !== first).join("\n")));
      at++;
    } else if (bullet) {
      const margin = new RegExp(`^ {0,${bullet.length}}`);
      const rest = takeWhile((line) => /^(?: {2}|$)/.test(line));
      const body = [first.slice(bullet.length), ...rest.map((line) => line.replace(margin, ""))];
      const tag = bullet === "- " ? "ul" : "ol";
      if (blocks.at(-1)?.localName !== tag) blocks.push(h(tag));
      const value = tag === "ol" && bullet.slice(0, -2);
      blocks.at(-1)?.append(h("li", { value }, ...blocksOf(body, depth + 1)));
    } else if (first.startsWith("| ")) {
      const rows = [first, ...takeWhile((line) => line.startsWith("| "))];
      blocks.push(h("table", {}, h("tbody", {}, ...rows.map(rowOf))));
    } else if (first.trim()) {
      const rest = takeWhile((line) => !/^(?:\s*$|`{3,}$|- |1\. |\| )/.test(line));
      blocks.push(h("p", {}, ...inlinesOf([first, ...rest].join("\n"))));
    }
  }
  return blocks;
}

/**
 * Makes a row of a table. Each pipe starts a cell, unless it is between backticks.
 * @param {string} line
 */
function rowOf(line) {
  const cells = line.slice(1).match(/(?:`[^`]*`|[^|])+/g) ?? [];
  return h("tr", {}, ...cells.map((cell) => h("td", {}, ...inlinesOf(cell.trim()))));
}

/**
 * @param {string} text
 * @returns {(Node | string)[]}
 */
function inlinesOf(text) {
  const pieces = [];
  let end = 0;
  for (const match of text.matchAll(INLINE)) {
    pieces.push(text.slice(end, match.index), markedBy(match.groups ?? {}));
    end = match.index + match[0].length;
  }
  return [...pieces, text.slice(end)];
}

/** @param {Record<string, string | undefined>} groups */
function markedBy({ code, label = "", url, stars, stressed = "" }) {
  if (code) return h("code", {}, code.replace(/^ (.+) $/s, "$1"));
  if (url) return h("a", { href: url, target: "_blank", rel: "noreferrer" }, ...inlinesOf(label));
  return h(stars === "*" ? "em" : "strong", {}, ...inlinesOf(stressed));
}
