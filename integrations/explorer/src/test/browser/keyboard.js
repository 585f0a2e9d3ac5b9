// Use without a mouse, and without sight.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import axe from "axe-core";
import { LOCKED, SITE, scenario } from "./visit.js";

/**
 * Presses Tab until a control has the focus, which must show at every stop.
 * @param {Page} page
 * @param {string} name
 */
async function tabTo(page, name) {
  for (let stops = 0; stops < 40; stops++) {
    await page.keyboard.press("Tab");
    const [label, outline] = await page.evaluate(() => {
      const focused = document.activeElement ?? document.body;
      const named = focused.ariaLabelledByElements?.[0] ?? focused;
      const { outlineStyle } = getComputedStyle(focused);
      return [focused.ariaLabel ?? named.textContent?.trim(), outlineStyle];
    });
    assert.equal(outline, "solid", `${label} shows its focus`);
    if (label === name) return;
  }
  assert.fail(`Tab never reaches ${name}`);
}

scenario(
  "the keyboard is enough",
  LOCKED,
  async (visit, page) => {
    const { keyboard } = page;
    await tabTo(page, "Enter a token");
    await keyboard.press("Enter");
    await keyboard.type("guest-token\n");
    await page.locator("nav a").first().waitFor();
    await keyboard.type("/finds");
    await keyboard.press("ArrowDown");
    await keyboard.press("Enter");
    await visit.sees("search");

    await tabTo(page, "query");
    await keyboard.type("a/b");
    await keyboard.press("Shift+Enter");
    await tabTo(page, "Add item to tags");
    await keyboard.press("Space");
    await keyboard.type("x");
    await tabTo(page, "exact");
    await keyboard.press("ArrowDown");
    await tabTo(page, "Add entry to filters");
    await keyboard.press("Enter");
    await keyboard.type("year");
    await keyboard.press("Tab");
    await keyboard.type("1\n");
    assert.equal(await visit.status(), "OK");
    assert.equal(await visit.result(), '"[a/b\\n, 20, [x], true, {year=1}]"');
    assert.match((await page.locator("#announcer").textContent()) ?? "", /^search: OK/);

    await tabTo(page, "curl");
    await keyboard.press("ArrowLeft");
    await tabTo(page, "Copy the code");
    await keyboard.press("Enter");
    await page.locator("#announcer", { hasText: "Copied" }).waitFor();
    assert.match(
      await page.evaluate(() => navigator.clipboard.readText()),
      /class Main.*"year", 1/s,
    );
  },
  { permissions: ["clipboard-read", "clipboard-write"] },
);

scenario("axe finds no fault, in light or dark", `${SITE}#draw`, async (visit, page) => {
  await page.evaluate(axe.source);
  /** @param {"light" | "dark"} colorScheme */
  const audit = async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    /** @type {import("axe-core").AxeResults} */
    const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
    const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    assert.deepEqual(found, []);
  };
  await visit.control("shape").selectOption("circle");
  await visit.press("Send level as null");
  await visit.call();
  await audit("light");
  await audit("dark");

  await visit.choose("search");
  await visit.fill({ query: "tea" });
  await visit.press("Add item to tags");
  await visit.press("Send tags item as empty");
  await visit.call();
  await visit.press("Add entry to filters");
  await visit.tab("Frames");
  await visit.tab("Java");
  await audit("dark");
  await audit("light");
  await visit.press("Token");
  await audit("light");
});
