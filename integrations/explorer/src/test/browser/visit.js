// One browser for all tests, and a user's ways with the page.

/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { launch } from "./chromium.js";
import { launchFirefox } from "./firefox.js";

/** @param {string} name */
function variable(name) {
  return process.env[name] ?? assert.fail(`BrowserTest sets ${name}`);
}

export const SITE = variable("SITE_URL");
export const LOCKED = variable("LOCKED_URL");
export const HOSTED = variable("HOSTED_URL");
export const ADMIN_TOKEN = variable("RPC_TOKEN");
export const MARKUP = "</script><img src=x onerror=alert(1)>";

/** @type {Browser} */
export const browser = await (process.env.SPLAT_BROWSER === "firefox" ? launchFirefox : launch)();

export class Visit {
  /** @type {string[]} what no page may do, whatever the test */
  faults = [];
  /** @type {string[]} */
  urls = [];
  /** How often the page has warned that leaving it would lose something. */
  warnings = 0;

  /** @param {Page} page */
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => this.faults.push(String(error.stack)));
    page.on("dialog", async (dialog) => {
      if (dialog.type() === "beforeunload") this.warnings++;
      else this.faults.push(`A script opened ${dialog.type()}`);
      await dialog.accept();
    });
    page.on("console", (message) => {
      if (/Content.Security.Policy|Trusted/i.test(message.text())) this.faults.push(message.text());
    });
    page.on("request", (request) => this.urls.push(request.url()));
  }

  /** @param {BrowserContextOptions} options */
  static async start(options = {}) {
    return new Visit(await browser.newPage({ viewport: { width: 1360, height: 900 }, ...options }));
  }

  /** @param {string} method */
  async choose(method) {
    await this.page.getByTitle(method, { exact: true }).click();
  }

  /** @param {string} label */
  control(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /** @param {string} name */
  async press(name) {
    await this.page.getByRole("button", { name, exact: true }).last().click();
  }

  /** @param {string} name */
  async tab(name) {
    await this.page.getByRole("tab", { name, exact: true }).click();
  }

  /** @param {Record<string, string>} values by label; of several fields, the last is filled */
  async fill(values) {
    for (const [label, value] of Object.entries(values))
      await this.control(label).last().fill(value);
  }

  /** @param {string} token */
  async logIn(token) {
    await this.page.locator("#token-open").click();
    await this.page.locator("#token").fill(token);
    await this.page.keyboard.press("Enter");
  }

  /** @param {string} title */
  async sees(title) {
    await this.page.getByRole("heading", { level: 1, name: title, exact: true }).waitFor();
  }

  /** Makes the call, and returns its status when it is over. */
  async call() {
    await this.page.keyboard.press("Control+Enter");
    return this.status();
  }

  status() {
    return this.page.locator(".status:not(.busy):not(:empty)").textContent();
  }

  async result() {
    return (await this.page.locator(".response .pane").first().textContent()) ?? "";
  }

  frames() {
    return this.page.locator(".response .pane").last().locator("pre").allTextContents();
  }

  /** Makes the call, and returns the text of its params. */
  async sent() {
    await this.call();
    return (await this.frames())[0]?.match(/"params":(.*)}$/)?.[1];
  }

  /** Returns the label and the description of each control that is marked as invalid. */
  blamed() {
    return this.page.locator("main [aria-invalid=true]").evaluateAll((controls) =>
      controls.map((control) => {
        /** @param {string} name */
        const text = (name) =>
          document.getElementById(control.getAttribute(name)?.split(" ").at(-1) ?? "")?.textContent;
        return `${control.ariaLabel ?? text("aria-labelledby")}: ${text("aria-describedby")}`;
      }),
    );
  }

  /** Checks that nothing went wrong, and that no request went to any URL but the page's own. */
  async end() {
    const own = this.page.url().replace(/#.*/, "");
    await this.page.context().close();
    assert.deepEqual(this.faults, []);
    assert.deepEqual([...new Set(this.urls.map((url) => url.replace(/#.*/, "")))], [own]);
  }
}

/**
 * Declares a test that starts at a URL.
 * @param {string} name
 * @param {string} url
 * @param {(visit: Visit, page: Page) => Promise<void>} steps
 * @param {BrowserContextOptions} [options]
 */
export function scenario(name, url, steps, options) {
  test(name, async () => {
    const visit = await Visit.start(options);
    await visit.page.goto(url);
    await visit.page.locator("main h1", { hasNotText: "Reading" }).waitFor();
    await steps(visit, visit.page);
    await visit.end();
  });
}

/**
 * Waits until the service has noted a line.
 * @param {string} line
 */
export async function serverSees(line) {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "seen", params: [line] });
  for (let tries = 0; tries < 1000; tries++) {
    if ((await (await fetch(`${SITE}seen`, { method: "POST", body })).json()).result) return;
    await setTimeout(20);
  }
  assert.fail(`The server never saw ${line}`);
}
