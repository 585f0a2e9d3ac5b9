// Names and texts that TypeScript could take for something else, and Jackson's forms.

import assert from "node:assert/strict";
import { test } from "node:test";
import { AwkwardClient, Mode, type Shadows, TypeError_ } from "./awkward.js";
import { type Forms, MappedClient } from "./mapped.js";
import { url } from "./ports.js";

const awkward = new AwkwardClient(url("http"));
const mapped = new MappedClient(url("http"));

test("parameters and methods keep their names", async () => {
  const listed = await awkward.list("f", "s", "u", "o", { signal: "mine", kwargs: { k: "v" } });
  assert.deepEqual(listed, ["f", "s", "u", "o", `""" \\ \n \${x} */ \u2028`, "mine", "{k=v}"]);
  await assert.rejects(awkward.list("", "", "", "", { signal_: AbortSignal.abort() }), { name: "AbortError" });
  const same = await Promise.resolve(awkward);
  const calls = [same.close(), same.then_(), same.constructor_(), same.ofText("abc"), same.ofList(["a"]), same.odd()];
  assert.deepEqual(await Promise.all(calls), ["the service's", "then", "constructor", 3, 1, "odd"]);
  assert.deepEqual([await awkward.toJSON_(), await awkward.toJSON_({ constructor: "c" })], ["none", "c"]);
  assert.equal(JSON.stringify(awkward), "{}");
  await assert.rejects(awkward.raise(), (error) => error instanceof TypeError_);
  await assert.rejects(awkward.raise(), { code: 1, code_: "c", name_: "n", args: "a" });
});

test("so do members, constants and types", async () => {
  // biome-ignore format: several members to a line
  const value: Shadows = {
    date: "2026-02-01", list: [], str: "s", int: 1, dict: {}, Mode: Mode.mro, Decimal: "1.0", self: "me", class: "c",
    class_: "d", "first-name": "f", "@type": "t", ["__proto__"]: "p", toString: "x", 'a"b\\\n*/': "q", é: "e",
    ﬁ: "ligature", fi: "fi", mro: "m", field: [],
  };
  assert.deepEqual(await awkward.shadows(value), value);
  assert.equal(new Set(await awkward.modes({ modes: Object.values(Mode) })).size, 7);
  const back = await awkward.any({ decimal: {}, error: {}, promise: {} });
  assert.deepEqual(back, { decimal: {}, error: { response: { type: "a" } }, promise: { zero: -0 } });
});

test("Jackson's members that travel one way, or are left out", async () => {
  const both = { serial: "9007199254740993", home_city: "Oslo" };
  const back = await mapped.register({ ...both, id: 1, password: "p" });
  assert.deepEqual(back, { ...both, id: 7, nickname: "none", roles: ["p"] });
});

test("Jackson's tags and delegates", async () => {
  const forms: Forms = {
    inObject: { type_: "a", type: "own" },
    inArray: { type: "b", n: 1 },
    deduced: [
      { type: "D", d: 2 },
      { type: "C", c: 3 },
    ],
    existing: { kind: "e", n: 4 },
    open: { known: 1, others: { x: 2n ** 63n - 1n } },
    nest: [[], [[]]],
    unit: "m",
  };
  assert.deepEqual(await mapped.forms(forms), forms);
  assert.equal(await mapped.price(250n), "250c");
});

test("Jackson's numbers that are not finite", async () => {
  const halves = await Promise.all([1, Number.NaN, -Infinity].map((x) => mapped.half(x)));
  assert.deepEqual(halves, [0.5, Number.NaN, -Infinity]);
});
