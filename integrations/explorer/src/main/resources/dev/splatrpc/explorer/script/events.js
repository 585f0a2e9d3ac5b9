// A stream's items, as server-sent events.
//
// Firefox downloads a response as fast as it comes, however slowly the page reads it. To keep up
// with a fast stream, the page counts all items, but cuts out and parses only those that it shows.

/** @import { JsonList, JsonMap } from "./json.js" */
import { tryJson } from "./json.js";

/**
 * The items that came in one read.
 * @typedef {object} Items
 * @property {number} count
 * @property {(max: number) => JsonList} last
 */

/** The wait between reads, in which the page draws and takes input. */
const READ_PAUSE_MS = 40;

const GAP = "\n\n";
const DATA_FIELD = "data: ";

/**
 * Reads a stream to its end, and returns the answer that its last event holds.
 * @param {ReadableStream<Uint8Array>} body
 * @param {(items: Items, text: string) => void} onItems is also given the events as they came
 * @returns {Promise<JsonMap>}
 */
export async function readEvents(body, onItems) {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let unfinished = GAP;
  for (let piece = await nextPiece(reader); piece; piece = await nextPiece(reader)) {
    const text = unfinished + decoder.decode(piece, { stream: true });
    const events = text.slice(0, text.lastIndexOf(GAP));
    unfinished = text.slice(events.length);
    const items = itemsIn(events);
    const [, last] = events.split(`${GAP}event: `);
    onItems(items, items.count || last ? events.trim() : "");
    const answer = last && dataOf(last);
    if (answer instanceof Map) return answer;
    await new Promise((resume) => setTimeout(resume, READ_PAUSE_MS));
  }
  throw new Error("The connection was lost before the stream had ended.");
}

/**
 * @param {ReadableStreamDefaultReader<Uint8Array>} reader
 * @returns {Promise<Uint8Array | undefined>} undefined once the response has ended or failed
 */
async function nextPiece(reader) {
  return (await reader.read().catch(() => undefined))?.value;
}

/**
 * @param {string} events whole events, each with a blank line before it
 * @returns {Items}
 */
function itemsIn(events) {
  const mark = GAP + DATA_FIELD;
  /** @type {number[]} */
  const starts = [];
  for (let at = events.indexOf(mark); at >= 0; at = events.indexOf(mark, at + 1)) starts.push(at);
  return {
    count: starts.length,
    last: (max) => starts.slice(-max).map((start) => dataOf(events.slice(start))),
  };
}

/**
 * Parses the data of the first event.
 * @param {string} events
 */
function dataOf(events) {
  const [line = ""] = events.slice(events.indexOf(DATA_FIELD) + DATA_FIELD.length).split("\n", 1);
  return tryJson(line) ?? null;
}
