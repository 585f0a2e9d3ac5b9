// Objects with known members, and unions of them.

import { RpcDecimal } from "./basics.js";
import { objectText, parseJson, type RpcParsed } from "./json.js";
import { entriesOf, isPlain, mapOf, membersOf, misfit, type RpcCodec, RpcMisfit, within, writeAny } from "./values.js";

export interface RpcMember {
  name: string;
  codec: RpcCodec;
  /** Its name here, if that is not its name on the wire. */
  key?: string;
  /** The other names under which it is read. */
  aliases?: string[];
  sent?: false;
  /** If it does not arrive: the JSON that stands in, or "" to leave it out. By default that is an error. */
  absent?: string;
  /** Whether it is the map of all other members. The codec is then that of its values. */
  others?: true;
}

export interface RpcRecord extends RpcCodec {
  members(): RpcMember[];
  entries(value: unknown): Map<string, string>;
  read(json: RpcParsed): Record<string, unknown>;
}

/** A member named `toString` is not found in every object. */
export function propertyOf(value: Record<string, unknown>, name: string): unknown {
  return name in Object.prototype ? Object.getOwnPropertyDescriptor(value, name)?.value : value[name];
}

/** The members come from a function, because a type may hold itself. */
export function recordOf(list: () => RpcMember[]): RpcRecord {
  let listed: RpcMember[] | undefined;
  const members = (): RpcMember[] => (listed ??= list());
  const isNamed = (name: string): boolean =>
    members().some((member) => !member.others && (member.name === name || member.aliases?.includes(name)));
  const entries = (value: unknown): Map<string, string> => {
    if (!isPlain(value)) return misfit("an object", value);
    const written = new Map<string, string>();
    for (const { name, key, codec, sent, others } of members()) {
      const item = propertyOf(value, key ?? name);
      if (item === undefined || sent === false) continue;
      for (const [each, text] of others
        ? entriesOf(item, codec)
        : [[name, within(`.${name}`, () => codec.write(item))] as const]) {
        if (others && isNamed(each)) throw new RpcMisfit(`the key ${JSON.stringify(each)} is the name of a member too`);
        written.set(each, text);
      }
    }
    return written;
  };
  const readMember = (
    { name, aliases = [], codec, absent, others }: RpcMember,
    given: Map<string, RpcParsed>,
  ): unknown => {
    if (others) return mapOf(codec).read(new Map([...given].filter(([each]) => !isNamed(each))));
    return within(`.${name}`, () => {
      const [found = name, second] = [name, ...aliases].filter((each) => given.has(each));
      if (second !== undefined) throw new RpcMisfit("the member is repeated");
      const json = given.get(found);
      if (json !== undefined) return codec.read(json);
      if (absent === undefined) throw new RpcMisfit("it is missing");
      return absent === "" ? undefined : codec.read(parseJson(absent));
    });
  };
  return {
    members,
    entries,
    write: (value) => (value === null ? "null" : objectText(entries(value))),
    read(json) {
      const given = membersOf(json);
      const read = members().map((member) => [member.key ?? member.name, readMember(member, given)] as const);
      return Object.fromEntries(read.filter(([, item]) => item !== undefined));
    },
  };
}

export interface RpcCase {
  /** What tells it from the other cases here. */
  label: string;
  record: RpcRecord;
  /** The tag that is written, and then others; or the members that it is known by. By default, the label. */
  tags?: string[];
  ifUnknown?: true;
  ifUntagged?: true;
  /** The property that keeps an unknown tag. */
  keptIn?: string;
}

export function deduce(cases: RpcCase[], names: string[]): RpcCase {
  let left = cases.filter(({ tags }) => names.length > 0 || tags?.length === 0);
  for (const name of names) {
    if (left.length > 1 && cases.some(({ tags }) => tags?.includes(name)))
      left = left.filter(({ tags }) => tags?.includes(name));
  }
  const found = left.length === 1 ? left[0] : cases.find((each) => each.ifUnknown ?? each.ifUntagged);
  if (!found) throw new RpcMisfit(`the members fit ${left.length > 0 ? "more than one subtype" : "no subtype"}`);
  return found;
}

/** Wherever the tag stands on the wire, here it is the property `key`. */
export function unionOf(
  tagging: "member" | "object" | "array" | "deduced",
  key: string,
  list: () => RpcCase[],
): RpcCodec {
  const tagsOf = (option: RpcCase): string[] => option.tags ?? [option.label];
  const tagged = (tag: RpcParsed): RpcCase => {
    const cases = list();
    const text =
      typeof tag === "string" || typeof tag === "boolean" || tag instanceof RpcDecimal ? String(tag) : undefined;
    const found =
      text === undefined
        ? cases.find((each) => each.ifUntagged)
        : (cases.find((each) => tagsOf(each).includes(text)) ?? cases.find((each) => each.ifUnknown));
    return found ?? misfit(`one of ${cases.flatMap(tagsOf).join(", ")}`, tag);
  };
  const split = (json: RpcParsed): [RpcCase, RpcParsed] => {
    if (tagging === "deduced") return [deduce(list(), [...membersOf(json).keys()]), json];
    if (tagging === "member") {
      const body = new Map(membersOf(json));
      const option = tagged(body.get(key) ?? null);
      if (!option.record.members().some(({ name }) => name === key)) body.delete(key);
      return [option, body];
    }
    const [tag, body, more] = tagging === "object" ? [...membersOf(json)].flat() : Array.isArray(json) ? json : [];
    return tag === undefined || body === undefined || more !== undefined
      ? misfit("one tag and one value", json)
      : [tagged(tag), body];
  };
  return {
    write(value) {
      if (!isPlain(value)) return writeAny(value);
      const label = propertyOf(value, key);
      const option =
        list().find((each) => each.label === label) ??
        within(`.${key}`, () =>
          misfit(
            `one of ${list()
              .map((each) => each.label)
              .join(", ")}`,
            label,
          ),
        );
      const entries = option.record.entries(value);
      const tag = (option.keptIn && value[option.keptIn]) || tagsOf(option)[0];
      if (tagging === "deduced" || tag === undefined) return objectText(entries);
      if (tagging === "object") return `{${writeAny(tag)}:${objectText(entries)}}`;
      if (tagging === "array") return `[${writeAny(tag)},${objectText(entries)}]`;
      entries.delete(key);
      return objectText([[key, writeAny(tag)], ...entries]);
    },
    read(json) {
      const [option, body] = split(json);
      const read = option.record.read(body);
      return { [key]: null, ...read, ...(option.keptIn ? { [option.keptIn]: read[key] } : {}), [key]: option.label };
    },
  };
}
