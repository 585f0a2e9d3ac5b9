// Where errors are shown.

import assert from "node:assert/strict";
import { MARKUP, SITE, scenario, serverSees } from "./visit.js";

scenario("an error is at its field, however deep", `${SITE}#order`, async (visit, page) => {
  assert.equal(await visit.call(), "Error -32602");
  assert.deepEqual(await visit.blamed(), [
    "lines: This argument is required",
    "stock: This argument is required",
  ]);

  for (const count of ["1", "2.5"]) {
    await visit.press("Add item to lines");
    await visit.fill({ sku: "tea", count });
  }
  await visit.press("Add entry to stock");
  await visit.fill({ "stock key": "a.b[0]", "stock value": "3000000000" });
  await visit.call();
  assert.deepEqual(await visit.blamed(), ["count: expected a whole number, found 2.5"]);
  assert.equal(await page.locator(":focus").inputValue(), "2.5");

  await visit.fill({ count: "2" });
  assert.deepEqual(await visit.blamed(), []);
  await visit.call();
  assert.match((await visit.blamed()).join("\n"), /^stock value: .*3000000000[^\n]*$/);

  await visit.fill({ sku: "" });
  await visit.call();
  assert.match((await visit.blamed()).join("\n"), /^sku: [^\n]*$/);
});

scenario("violations, groups, whole params and streams", `${SITE}#checked`, async (visit) => {
  await visit.fill({ count: "0", code: "long" });
  await visit.call();
  assert.deepEqual(await visit.blamed(), [
    "count: must be greater than or equal to 1",
    "code: size must be between 0 and 2",
  ]);

  await visit.choose("pick");
  await visit.call();
  assert.deepEqual(await visit.blamed(), [
    "id: Give exactly one of these",
    "name: Give exactly one of these",
  ]);

  await visit.choose("whole");
  await visit.fill({ sku: "tea", count: "0.5" });
  await visit.call();
  assert.deepEqual(await visit.blamed(), ["count: expected a whole number, found 0.5"]);

  await visit.choose("gather");
  await visit.press("Add item to numbers");
  await visit.fill({ "numbers item": "0.5" });
  await visit.call();
  assert.deepEqual(await visit.blamed(), ["numbers item: expected a whole number, found 0.5"]);
});

scenario("what is no value is not sent", `${SITE}#search`, async (visit) => {
  await visit.fill({ query: "tea", limit: "ten" });
  for (const [key = "", value = ""] of [
    ["limit", "1"],
    ["a", "1"],
    ["a", "2"],
    ["b", ""],
    ["", "3"],
  ]) {
    await visit.press("Add entry to filters");
    await visit.fill({ "filters key": key, "filters value": value });
  }
  await visit.press("Call");
  assert.deepEqual(await visit.blamed(), [
    "limit: Enter a number, such as 42 or -0.5",
    "filters key: The key “limit” has another meaning here",
    "filters key: The key “a” comes twice",
    "filters value: Enter a value, or remove this row",
    "filters key: Enter a key, or remove this row",
  ]);
  assert.deepEqual(await visit.frames(), []);
});

scenario("a declared error, and a call that is stopped", `${SITE}#refuse`, async (visit, page) => {
  assert.equal(await visit.call(), "Error 409");
  assert.equal(await visit.result(), `Refused${MARKUP}{"left": 2}`);

  await visit.choose("hang");
  await visit.press("Call");
  await serverSees("[hanging]");
  await page.waitForTimeout(500); // Any sooner, it would be the second half of a double click.
  await visit.press("Stop");
  assert.equal(await visit.status(), "Stopped");
  assert.match(await visit.result(), /A POST cannot be cancelled/);
  await visit.choose("release");
  assert.equal(await visit.call(), "OK");
  await serverSees("[released]");
});
