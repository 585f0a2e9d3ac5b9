// What the page shows of a service, and that all of it stays text.

import assert from "node:assert/strict";
import { MARKUP, SITE, scenario } from "./visit.js";

const ODD = "odd/<b>#%'\"";

/** @param {string} text */
const oneLine = (text) => text.replace(/\n\s*/g, " ");

scenario(
  "signatures are Python's, with docs, types and errors",
  `${SITE}#search`,
  async (visit, page) => {
    /** @param {string} method */
    const signature = async (method) => {
      await visit.choose(method);
      return oneLine((await page.locator(".signature").textContent()) ?? "");
    };
    assert.equal(
      await page.locator(".introduction .prose").innerHTML().then(oneLine),
      "<p>Finds things by <code>query</code>, as <strong><code>*args</code></strong> and *args, " +
        "**kwargs and 2*3*4 do not.</p><ul><li><p>See " +
        '<a href="https://example.com/a" target="_blank" rel="noreferrer">the <em>guide</em></a>, ' +
        "and [this](javascript:alert).</p></li><li><p>Then:</p>" +
        '<ol><li value="1"><p><code>`quoted`</code></p></li></ol></li></ul>' +
        '<pre class="code">- search("&lt;b&gt;"); **more**</pre>',
    );
    assert.equal(await visit.control("limit").getAttribute("placeholder"), "Default: 20");
    await page.getByText("the most to return").waitFor();
    assert.equal(
      await signature("search"),
      "search( query: str, limit: int = 20, *tags: str, exact: bool = False, **filters: Any, ) -> str",
    );
    assert.equal(await signature("late"), "late(first: int = 1, second: int, *, from: str) -> str");
    assert.equal(await signature("whole"), "whole(line: Line) -> str");
    assert.equal(await signature("count"), "count(to: int, fail: bool = False) -> Iterator[int]");
    assert.match((await page.locator(".reference").textContent()) ?? "", /ErrorsRefused409leftint/);
    await visit.choose("draw");
    assert.deepEqual(await page.locator(".reference summary .name").allTextContents(), [
      "Shape",
      "Colour",
      "Level",
      "Tree",
      "Circle",
      "Dot",
    ]);
    await page.goBack();
    await visit.sees("count");
  },
);

scenario(
  "names, Javadoc and results stay text",
  `${SITE}#${encodeURIComponent(ODD)}`,
  async (visit, page) => {
    await visit.sees(ODD);
    await page.getByText("</script><script>alert(1)</script>").waitFor();
    await visit.call();
    assert.equal(await visit.result(), JSON.stringify(`[${MARKUP}]`));
    await visit.fill({ "<i>__proto__": "<b>a\u202eb</b>" });
    assert.equal(await visit.sent(), '{"<i>__proto__":"<b>a\\u202eb</b>"}');
    assert.equal(await page.locator("img, b, i, main script").count(), 0);
  },
);

scenario("the browser enforces the policy", SITE, async (visit, page) => {
  const outcome = await page.evaluate(() => {
    try {
      document.body.innerHTML = "<p>";
      return "allowed";
    } catch (failure) {
      return String(failure);
    }
  });
  assert.match(outcome, /TrustedHTML/);
  // The refusal must show as a fault, or no other test's lack of them would mean anything.
  await visit.call();
  assert.ok(visit.faults.splice(0).length > 0);
});

scenario("500 methods can be filtered", `${SITE}many`, async (visit, page) => {
  assert.equal(await page.locator("#count").textContent(), "500 methods");
  await visit.fill({ "Filter methods": "METHOD 49" });
  assert.equal(await page.locator("#count").textContent(), "15 of 500 methods");
  assert.equal(await page.getByRole("link").count(), 15);
  await visit.fill({ "Filter methods": "method49" });
  await page.keyboard.press("Enter");
  await visit.call();
  assert.equal(await visit.result(), '"method49"');
});

scenario("the theme follows the system until it is switched", SITE, async (visit, page) => {
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await visit.press("Switch to the light theme");
  await page.reload();
  assert.equal(await background(), light);
});

scenario(
  "a narrow screen has the list behind a button",
  `${SITE}#search`,
  async (visit, page) => {
    assert.equal(await page.locator("nav").getByRole("link").count(), 0);
    await visit.press("Methods");
    await visit.choose("order");
    await visit.press("Add item to lines");
    await visit.fill({ count: "1" });
    await visit.call();
    assert.ok(await page.locator("main").evaluate((main) => main.scrollWidth <= main.clientWidth));
    const box = await page.locator(":focus").boundingBox();
    assert.ok(box && box.y > 0 && box.y + box.height < 640, "The faulty field is in view");
  },
  { viewport: { width: 320, height: 640 } },
);
