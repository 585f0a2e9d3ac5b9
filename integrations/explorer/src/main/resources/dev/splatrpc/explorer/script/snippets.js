// The call as curl, Python and Java would make it.

/** @import { Language } from "./highlight.js" */
/** @import { Json } from "./json.js" */
/** @import { Method } from "./methods.js" */
/** @import { Session } from "./session.js" */
import { fill, h } from "./dom.js";
import { codeBlock } from "./highlight.js";
import { javaSnippet } from "./java.js";
import { indented, prettyJson } from "./json.js";
import { prose } from "./markdown.js";
import { pythonSnippet } from "./python.js";
import { ENDPOINT, requestOf } from "./rpc.js";
import { copyButton, tabs } from "./widgets.js";

/**
 * @typedef {object} Example
 * @property {Method} method
 * @property {Json} params
 * @property {URL} url
 * @property {string} tokenVariable the environment variable that holds the token, or empty for none
 */

/** @typedef {{code: string, note?: string}} Snippet with no code, the note says why */

/** @param {string} text */
function shellWord(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * @param {Example} example
 * @returns {Snippet}
 */
function curlSnippet({ method, params, url, tokenVariable }) {
  const isStream = method.result?.type.kind === "stream";
  const body = prettyJson(requestOf(method.name, params, method.result && 1));
  const lines = [
    `curl ${isStream ? "-N " : ""}${/[[\]{}]/.test(url.href) ? "--globoff " : ""}${shellWord(url.href)}`,
    tokenVariable && `  -H "Authorization: Bearer $${tokenVariable}"`,
    "  -H 'Content-Type: application/json'",
    isStream && "  -H 'Accept: text/event-stream'",
    indented(`-d ${shellWord(body)}`, "  "),
  ];
  return { code: lines.filter(Boolean).join(" \\\n") };
}

/** @type {[name: string, language: Language, write: (example: Example) => Snippet][]} */
const LANGUAGES = [
  ["curl", "shell", curlSnippet],
  ["Python", "python", pythonSnippet],
  ["Java", "java", javaSnippet],
];

const BROWSER_LOGIN =
  "Your browser sends credentials of its own, such as a Basic login or a cookie, which this page " +
  "cannot read. Add them to the code. For Basic, put `user:password@` before the host.";

/** The user's choice holds for every method. */
let chosenLanguage = 0;

export class SnippetPanel {
  #method;
  #session;
  #tabs;
  #copy;
  #code = "";
  /** @type {Json | undefined} */
  #params;
  #panes = LANGUAGES.map(() => h("div", { class: "pane", tabindex: "0" }));

  /**
   * @param {Method} method
   * @param {Session} session
   */
  constructor(method, session) {
    this.#method = method;
    this.#session = session;
    this.#tabs = tabs(
      "Language",
      this.#panes.map((pane, index) => [LANGUAGES[index]?.[0] ?? "", pane]),
      (index) => {
        chosenLanguage = index;
        this.#paint();
        return true;
      },
    );
    this.#copy = copyButton("Copy the code", () => this.#code);
    const bar = h("div", { class: "bar" }, this.#tabs.element, this.#copy);
    this.element = h(
      "section",
      { class: "panel snippets", "aria-label": "Code" },
      bar,
      ...this.#panes,
    );
  }

  /** @param {Json | undefined} params undefined while they are not valid */
  show(params) {
    this.#params = params;
    this.#tabs.select(chosenLanguage);
    this.#paint();
  }

  #paint() {
    const [, language, write] = LANGUAGES[chosenLanguage] ?? [];
    const pane = this.#panes[chosenLanguage];
    if (!language || !write || !pane) return;
    const tokenVariable = this.#session.token ? "RPC_TOKEN" : "";
    const { code, note = "" } =
      this.#params === undefined
        ? { code: "", note: "The code is shown when every argument is valid." }
        : write({
            method: this.#method,
            params: this.#params,
            url: new URL(ENDPOINT),
            tokenVariable,
          });
    this.#code = code;
    this.#copy.disabled = code === "";
    const login = code && this.#session.browserLogsIn && prose(BROWSER_LOGIN);
    fill(pane, code && codeBlock(code, language), login, prose(note));
  }
}
