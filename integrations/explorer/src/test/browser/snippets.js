// Makes calls from the page, and leaves each one's snippets in a folder, for BrowserTest to run.

import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ADMIN_TOKEN, browser, LOCKED, SITE, Visit } from "./visit.js";

const ODD_TEXT = JSON.stringify(
  "it's \"$HOME\" `echo no` $(echo no) \\ \\u0022 é\\u0022 '''\n\r\t\0 */ ! %s {x} 😀 \u2028\u202e",
);

/** How Python and Java should make a call: by the generated client, without it, or not at all. */
const WAYS = { client: /Client\(/, plain: /urlopen|channel\.(call|send)/, none: /^$/ };

/** @typedef {[method: string, params: string, python: keyof typeof WAYS, java: keyof typeof WAYS]} Case */

/** @type {Case[]} */
const OPEN = [
  ["search", `{"query":${ODD_TEXT}}`, "client", "client"],
  [
    "search",
    `{"query":"a","tags":["x",${ODD_TEXT}],"exact":true,"z":1e400,"class":null,${ODD_TEXT}:[null],"self":{"2":0.1,"1":1.10}}`,
    "client",
    "plain",
  ],
  ["search", '{"*":["a",3,"x"],"big":9007199254740993}', "plain", "plain"],
  ["late", '{"second":2,"from":"here"}', "client", "client"],
  ["patch", '{"name":null}', "client", "plain"],
  [
    "order",
    '{"lines":[{"sku":"a"},{"sku":"b","count":2}],"stock":{"z":1,"a":2}}',
    "client",
    "plain",
  ],
  [
    "draw",
    '{"shape":{"type":"circle","radius":0.1},"colour":"RED","level":5,"tree":{"label":"a","next":{"label":"b"}}}',
    "client",
    "plain",
  ],
  ["store", '{"data":"AP8Q","at":"2030-01-31T09:30:00.123456789Z"}', "client", "plain"],
  [
    "amounts",
    '{"whole":-9223372036854775808,"exact":0.10000000000000000000010}',
    "client",
    "plain",
  ],
  ["change", '{"coins":7}', "client", "plain"],
  ["money", '{"spent":true}', "client", "plain"],
  ["whole", '{"sku":"tea"}', "client", "plain"],
  ["wholeList", "[1,2]", "client", "plain"],
  ["wholeList", "[]", "client", "none"],
  ["lambda", `{"value":[${ODD_TEXT},true,null,2.5]}`, "plain", "plain"],
  ["lambda", `{"value":[${ODD_TEXT},0.10000000000000000000010]}`, "plain", "plain"],
  ["odd/<b>#%'\"", `{"<i>__proto__":${ODD_TEXT}}`, "client", "plain"],
  [
    "calendar.pass",
    '{"mapping":{"from":"a"},"span":{"from":"b","from_":"c","last-day":1},"self":2}',
    "client",
    "plain",
  ],
  ["calendar.byDay", '{"day":1}', "client", "client"],
  ["calendar.by-title", '{"title":"a"}', "client", "client"],
  ["calendar.days", '{"upTo":2}', "client", "client"],
  ["log", `{"text":"${"€".repeat(22_000)}"}`, "client", "client"],
  ["gather", '{"numbers":{"values":[1,2]}}', "client", "none"],
];

/** @type {Case[]} */
const WITH_TOKEN = [
  ["erase", "{}", "client", "client"],
  ["lambda", '{"value":1}', "plain", "plain"],
  ["count", '{"to":2,"fail":false}', "client", "client"],
];

let made = 0;

/**
 * @param {Visit} visit
 * @param {Case} call
 */
async function record(visit, [method, params, python, java]) {
  await visit.choose(method);
  await visit.tab("JSON");
  await visit.fill({ "Params as JSON": params });
  assert.match((await visit.call()) ?? "", /OK|Sent|Ended/, await visit.result());
  const folder = join(process.argv[2] ?? "", String(++made).padStart(2, "0"));
  mkdirSync(folder);
  const curl = /^curl /;
  for (const [language, way] of Object.entries({ curl, Python: WAYS[python], Java: WAYS[java] })) {
    await visit.tab(language);
    const copy = visit.control("Copy the code");
    let code = "";
    if (await copy.isEnabled()) {
      await copy.click();
      code = await visit.page.evaluate(() => navigator.clipboard.readText());
      writeFileSync(join(folder, language), code);
    }
    assert.match(code, way, `${language} for ${method}:\n${code}`);
  }
}

try {
  const options = { permissions: ["clipboard-read", "clipboard-write"] };
  const open = await Visit.start(options);
  await open.page.goto(SITE);
  for (const call of OPEN) await record(open, call);
  await open.end();

  const locked = await Visit.start(options);
  await locked.page.goto(LOCKED);
  await locked.logIn(ADMIN_TOKEN);
  for (const call of WITH_TOKEN) await record(locked, call);
  await locked.end();
} finally {
  await browser.close();
}
