// JSON that keeps every digit, which JSON.parse cannot do on Node 20.

import { RpcDecimal } from "./basics.js";

export type RpcParsed = null | boolean | string | RpcDecimal | RpcParsed[] | Map<string, RpcParsed>;

export function parseJson(text: string): RpcParsed {
  const word = /[\w.+-]+/y;
  let at = 0;
  const peek = (): string => {
    while (at < text.length && " \t\r\n".includes(text.charAt(at))) at++;
    return text.charAt(at);
  };
  const take = (mark: string): boolean => {
    const found = peek() === mark;
    if (found) at++;
    return found;
  };
  const expect = (mark: string): void => {
    if (!take(mark)) throw new SyntaxError(`Expected ${mark || "the end"} at position ${at} of the JSON`);
  };
  const string = (): string => {
    expect('"');
    const start = at - 1;
    while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
    return JSON.parse(text.slice(start, ++at)) as string;
  };
  const until = (end: string, item: () => void): void => {
    if (take(end)) return;
    do item();
    while (take(","));
    expect(end);
  };
  const value = (): RpcParsed => {
    if (take("[")) {
      const items: RpcParsed[] = [];
      until("]", () => items.push(value()));
      return items;
    }
    if (take("{")) {
      const members = new Map<string, RpcParsed>();
      until("}", () => {
        const name = string();
        expect(":");
        members.set(name, value());
      });
      return members;
    }
    if (peek() === '"') return string();
    word.lastIndex = at;
    const literal = word.exec(text)?.[0] ?? "";
    at += literal.length;
    return literal === "null"
      ? null
      : literal === "true" || literal === "false"
        ? literal === "true"
        : new RpcDecimal(literal);
  };
  const whole = value();
  expect("");
  return whole;
}

export function objectText(members: Iterable<readonly [string, string]>): string {
  return `{${Array.from(members, ([name, text]) => `${JSON.stringify(name)}:${text}`).join(",")}}`;
}
