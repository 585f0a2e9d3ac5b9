// What people do all day without thinking: double clicks, second thoughts, expired tokens.

import assert from "node:assert/strict";
import { ADMIN_TOKEN, SITE, scenario } from "./visit.js";

scenario("a double click makes one call", `${SITE}#patch`, async (visit, page) => {
  for (const delay of [0, 50]) {
    await visit.fill({ name: String(delay) });
    const before = visit.urls.length;
    await page.getByRole("button", { name: "Call" }).dblclick({ delay });
    assert.equal(await visit.status(), "OK");
    assert.equal(visit.urls.length, before + 1);
  }
});

scenario("only the same user keeps their work", `${SITE}guarded#patch`, async (visit, page) => {
  await visit.logIn("guest-token");
  await visit.sees("patch");
  await visit.fill({ name: "mine", "Filter methods": "patch" });
  await visit.logIn("mistyped");
  await visit.sees("That token was refused");
  await visit.logIn("renewed-token");
  await visit.sees("patch");
  assert.equal(await visit.sent(), '{"name":"mine"}');

  await visit.logIn(ADMIN_TOKEN);
  await visit.sees("amounts");
  assert.equal(await visit.control("Filter methods").inputValue(), "");
  assert.equal(await page.evaluate(() => location.hash), "");
  await visit.choose("patch");
  assert.equal(await visit.control("name").inputValue(), "");
});

scenario("what was typed is not lost", `${SITE}#draw`, async (visit, page) => {
  await visit.control("shape").selectOption("circle");
  await visit.fill({ radius: "2" });
  await visit.control("shape").selectOption("dot");
  await visit.tab("JSON");
  await visit.tab("Form");
  await visit.control("shape").selectOption("circle");
  assert.equal(await visit.control("radius").inputValue(), "2");

  await visit.press("Reset");
  assert.equal(await visit.control("radius").count(), 0);
  await visit.press("Undo reset");
  assert.equal(await visit.control("radius").inputValue(), "2");

  await page.reload();
  await visit.sees("draw");
  await page.reload();
  assert.equal(visit.warnings, 1);
});

scenario("a blank row is marked, and an old result too", `${SITE}#search`, async (visit) => {
  await visit.fill({ query: "tea" });
  assert.equal(await visit.call(), "OK");
  await visit.press("Add item to tags");
  assert.equal(await visit.call(), "Earlier call: OK");
  assert.deepEqual(await visit.blamed(), ["tags item: Enter a value, or remove this row"]);
  await visit.press("Send tags item as empty");
  assert.equal(await visit.sent(), '{"query":"tea","tags":[""]}');
  assert.equal(await visit.status(), "OK");
});

scenario("a stream is followed after a return to it", `${SITE}#count`, async (visit, page) => {
  const atEnd = () =>
    page.waitForFunction(() => {
      const pane = document.querySelector(".response .pane");
      return (
        pane && pane.scrollTop > 0 && pane.scrollHeight - pane.scrollTop - pane.clientHeight < 24
      );
    });
  await visit.fill({ to: "150" });
  await visit.control("fail").selectOption("true");
  assert.equal(await visit.call(), "Error 500");
  await visit.choose("search");
  await visit.choose("count");
  await atEnd();

  await visit.fill({ to: "9223372036854775807" });
  await visit.press("Call");
  await visit.choose("search");
  await visit.choose("count");
  await atEnd();
  await page.keyboard.press("Escape");
});

scenario("a name ranks before a description", SITE, async (visit, page) => {
  await visit.fill({ "Filter methods": "mone" });
  assert.deepEqual(await page.locator("nav a:visible").allTextContents(), ["money", "change"]);
  await page.keyboard.press("Enter");
  await visit.sees("money");
});

scenario("a table in Javadoc is a table", `${SITE}#change`, async (_, page) => {
  assert.deepEqual(await page.getByRole("cell").allTextContents(), ["Name", "Worth", "a|b", "2"]);
});

scenario(
  "a field comes before its buttons, which suit a finger",
  `${SITE}#patch`,
  async (visit, page) => {
    await visit.control("name").focus();
    await page.keyboard.press("Tab");
    assert.equal(await page.locator(":focus").getAttribute("aria-label"), "Send name as empty");
    const box = await page.locator(":focus").boundingBox();
    assert.ok(box && box.width >= 44 && box.height >= 44);

    await visit.press("Methods");
    await visit.choose("search");
    await visit.press("Add entry to filters");
    assert.ok(((await visit.control("filters value").boundingBox())?.width ?? 0) >= 128);
  },
  { viewport: { width: 500, height: 800 } },
);
