// Every type of docs/types.md, both ways.

import assert from "node:assert/strict";
import { test } from "node:test";
import { all, url } from "./ports.js";
import { id, mostLong, sample } from "./sample.js";
import { type Event, TypesClient } from "./types.js";

const types = new TypesClient(url("http"));

for (const scheme of ["http", "ws"]) {
  test(`every type travels both ways over ${scheme}`, async (t) => {
    const client = new TypesClient(url(scheme));
    t.after(() => client.close());
    assert.deepEqual(await client.sample(), sample);
    assert.deepEqual(await client.differences(sample), []);
    const changed = { ...sample, scalars: { ...sample.scalars, zero: 0 } };
    assert.deepEqual(await client.differences(changed), ["value.scalars.zero: 0.0"]);
    assert.ok(await client.isFine(await client.fine()));
  });
}

test("futures, void and streams", async () => {
  assert.equal(await types.nothing(), undefined);
  assert.deepEqual([await types.future("r"), await types.stage(id)], ["r", id]);
  assert.deepEqual([await types.mono({ text: "a" }), await types.mono()], ["a", null]);
  assert.deepEqual(await all(types.flow(sample.own.events)), sample.own.events);
  assert.deepEqual(await all(types.flux([mostLong, 0])), [mostLong, 0n]);
  assert.deepEqual(await all(types.publisher([Uint8Array.of(255)])), [Uint8Array.of(255)]);
});

test("a long never loses digits", async () => {
  assert.equal(await types.twice(Number.MAX_SAFE_INTEGER), 2n ** 54n - 2n);
  await assert.rejects(types.twice(2 ** 53), { code: -32602, message: /may have lost digits/ });
  await assert.rejects(types.twice(mostLong + 1n), { code: -32602 });
  await assert.rejects(types.twice(0.5), { code: -32602 });
});

test("a record in an argument takes a number for a long, and a Date", async () => {
  const scalars = { ...sample.scalars, atomicLong: 1 };
  const times = { ...sample.times, instant: new Date(sample.times.instant) };
  assert.deepEqual(await types.differences({ ...sample, scalars, times }), ["value.scalars.atomicLong: 1"]);
});

test("a float takes the nearest fraction, and a member its default", async () => {
  assert.equal(Math.fround(await types.single(1 / 3)), Math.fround(1 / 3));
  assert.deepEqual(await types.bean({}), { name: "nobody", age: 18 });
});

test("what JSON.stringify would spoil is refused with its path", async () => {
  const loop: unknown[] = [];
  loop.push(loop);
  for (const [any, path] of [
    [{ a: [Number.NaN] }, "value.loose.any.a[0]"],
    [[undefined], "value.loose.any[0]"],
    [Promise.resolve(1), "value.loose.any"],
    [new Date(Number.NaN), "value.loose.any"],
    [loop, "value"],
  ]) {
    const value = { ...sample, loose: { ...sample.loose, any: any as never } };
    await assert.rejects(types.differences(value), { code: -32602, data: { reason: "invalid", path } });
  }
  const scalars = { ...sample.scalars, decimal: '1,"whole":2' };
  await assert.rejects(types.differences({ ...sample, scalars }), /value.scalars.decimal/);
});

test("a server of another version", async () => {
  const mirror = new TypesClient(url("http", "MIRROR"));
  const answer = (json: string) => ({ headers: { answer: json } });
  assert.equal(await mirror.future("r", answer('"PINK"')), "OTHER");
  assert.deepEqual(await mirror.bean({}, answer('{"name":"n","new":1}')), { name: "n", age: 18 });
  await assert.rejects(mirror.fine(answer("[{}]")), /'result\[0\].instant': it is missing/);
  await assert.rejects(mirror.bean({}, answer('{"age":9007199254740993}')), /an integer that a number can hold/);
});

test("a union narrows by its tag", () => {
  const show = (event: Event) => (event.type === "click" ? event.x : event.type_);
  assert.deepEqual(sample.own.events.map(show), [1, "hover"]);
});
