// What the form sends.

import assert from "node:assert/strict";
import { SITE, scenario, serverSees } from "./visit.js";

scenario("what is left alone is not sent", `${SITE}#search`, async (visit, page) => {
  await visit.fill({ query: "tea" });
  assert.equal(await visit.sent(), '{"query":"tea"}');
  assert.equal(await visit.result(), '"[tea, 20, [], false, {}]"');
  assert.match((await page.locator(".time").textContent()) ?? "", /^[\d.]+ m?s$/);
  assert.equal(
    (await visit.frames())[1],
    '{"jsonrpc":"2.0","id":1,"result":"[tea, 20, [], false, {}]"}',
  );

  await visit.control("exact").selectOption("false");
  for (const tag of ["dropped", "", "b"]) {
    await visit.press("Add item to tags");
    if (tag) await page.keyboard.insertText(tag);
    else await visit.press("Send tags item as empty");
  }
  await visit.control("Remove item from tags").first().click();
  const filters = [
    ["z", "2026"],
    ["2", "plain text"],
    ["1", '{"__proto__":[null]}'],
  ];
  for (const [key = "", value = ""] of filters) {
    await visit.press("Add entry to filters");
    await visit.fill({ "filters key": key, "filters value": value });
  }
  const full =
    '{"query":"tea","tags":["","b"],"exact":false,"z":2026,"2":"plain text","1":{"__proto__":[null]}}';
  assert.equal(await visit.sent(), full);

  await visit.choose("patch");
  await visit.choose("search");
  await visit.tab("JSON");
  await visit.tab("Form");
  assert.equal(await visit.sent(), full);
  await visit.press("Reset");
  assert.equal(await visit.sent(), "{}");
});

scenario("null, empty and left out differ", `${SITE}#patch`, async (visit) => {
  assert.equal(await visit.sent(), "{}");
  await visit.press("Send name as null");
  await visit.press("Send tags as empty");
  assert.equal(await visit.sent(), '{"name":null,"tags":[]}');
  await visit.press("Send name as empty");
  await visit.press("Send tags as empty");
  assert.equal(await visit.sent(), '{"name":""}');
  assert.equal(await visit.result(), '"[, absent]"');
});

scenario("unions, enums and recursive types", `${SITE}#draw`, async (visit) => {
  await visit.control("shape").selectOption("circle");
  await visit.control("colour").selectOption("GREEN");
  await visit.control("level").selectOption("HIGH");
  await visit.press("Set tree");
  await visit.fill({ radius: ".5", label: "a" });
  await visit.press("Set next");
  await visit.fill({ label: "b" });
  const expected =
    '{"shape":{"type":"circle","radius":0.5},"colour":"GREEN","level":5,"tree":{"label":"a","next":{"label":"b"}}}';
  assert.equal(await visit.sent(), expected);
  assert.equal(await visit.status(), "OK");
  await visit.tab("JSON");
  await visit.tab("Form");
  assert.equal(await visit.sent(), expected);

  await visit.control("shape").selectOption("dot");
  await visit.press("Leave out tree");
  assert.equal(await visit.sent(), '{"shape":{"type":"dot"},"colour":"GREEN","level":5}');
});

scenario(
  "numbers keep every digit, and bytes come from a file",
  `${SITE}#amounts`,
  async (visit, page) => {
    await visit.fill({ whole: "9223372036854775807", exact: "0.10000000000000000000010" });
    await visit.call();
    assert.match(
      await visit.result(),
      /: 9223372036854775807,\s+"exact": 0\.10000000000000000000010\s/,
    );

    await visit.choose("store");
    /** @param {Buffer} buffer */
    const pick = (buffer) =>
      page.locator("[type=file]").setInputFiles({ name: "a.bin", mimeType: "text/plain", buffer });
    await pick(Buffer.alloc(2 ** 20 + 1));
    await page.getByText("The form takes files of up to 1 MiB").waitFor();
    await pick(Buffer.from([0, 255, 16]));
    await page.locator(".snippets", { hasText: "AP8Q" }).waitFor();
    await visit.call();
    assert.match(await visit.result(), /^"\[\[0, -1, 16\]/);
  },
);

scenario("whole params, lambdas and notifications", `${SITE}#whole`, async (visit) => {
  await visit.fill({ sku: "tea" });
  assert.equal(await visit.sent(), '{"sku":"tea"}');
  assert.equal(await visit.result(), '"[Line[sku=tea, count=1]]"');

  await visit.choose("wholeList");
  assert.equal(await visit.sent(), "[]");
  await visit.press("Add item to numbers");
  await visit.fill({ "numbers item": "7" });
  assert.equal(await visit.sent(), "[7]");

  await visit.choose("lambda");
  await visit.fill({ value: '"1"' });
  assert.equal(await visit.sent(), '{"value":"1"}');

  await visit.choose("log");
  await visit.fill({ text: "noted" });
  assert.equal(await visit.call(), "Sent");
  assert.doesNotMatch((await visit.frames())[0] ?? "", /"id"/);
  await serverSees("[noted]");
});

scenario("JSON that the form cannot hold stays JSON", `${SITE}#search`, async (visit) => {
  await visit.tab("JSON");
  for (const params of ['["tea",3,"a"]', '{"query":"a\\r\\nb"}', '{"query":"a","limit":"3"}']) {
    await visit.fill({ "Params as JSON": params });
    await visit.tab("Form");
    assert.match((await visit.blamed()).join(), /The form cannot hold all of this/);
    assert.equal(await visit.sent(), params);
  }
  await visit.fill({ "Params as JSON": '{"query":"a","query":"b"}' });
  await visit.press("Call");
  assert.deepEqual(await visit.blamed(), ['Params as JSON: The member "query" comes twice']);
});

scenario("older documents, and Jackson's unions", `${SITE}#search`, async (visit, page) => {
  const cat = { $ref: "#/components/schemas/Cat" };
  /** @param {string} name */
  const union = (name) => ({
    name,
    schema: { oneOf: [{}], "x-tagging": name, "x-subtypes": { cat } },
  });
  const methods = [
    {
      name: "search",
      params: [
        { name: "since", schema: { type: ["integer", "null"], format: "int64" } },
        ...["object", "array", "deduced"].map(union),
      ],
      result: { schema: {} },
    },
    {
      name: "whole",
      "x-whole-params": true,
      params: [{ name: "cat", required: true, schema: cat }],
    },
  ];
  const schemas = { Cat: { type: "object", properties: { lives: { type: "integer" } } } };
  const result = { openrpc: "1.3.2", methods, components: { schemas } };
  await page.route(SITE, (route) =>
    route.request().postData()?.includes("rpc.discover")
      ? route.fulfill({ json: { jsonrpc: "2.0", id: 1, result } })
      : route.continue(),
  );
  await page.reload();
  await visit.press("Send since as null");
  for (const tagging of ["object", "array", "deduced"]) {
    await visit.control(tagging).selectOption("cat");
    await visit.fill({ lives: "9" });
  }
  await visit.tab("JSON");
  await visit.tab("Form");
  assert.equal(
    await visit.sent(),
    '{"since":null,"object":{"cat":{"lives":9}},"array":["cat",{"lives":9}],"deduced":{"lives":9}}',
  );
  await visit.choose("whole");
  await visit.fill({ lives: "1" });
  assert.equal(await visit.sent(), '{"lives":1}');
});
