// A stream's items, as server-sent events.

/** @import { JsonList, JsonMap } from "./json.js" */
import { tryJson } from "./json.js";

/** The wait between reads. The producer waits too, so a fast stream cannot swamp the page. */
const READ_PAUSE_MS = 40;

/**
 * Reads a stream to its end, and returns the answer that its last event holds.
 * @param {ReadableStream<Uint8Array>} body
 * @param {(items: JsonList, text: string) => void} onItems is also given the events as they came
 * @returns {Promise<JsonMap>}
 */
export async function readEvents(body, onItems) {
  const [reader, decoder] = [body.getReader(), new TextDecoder()];
  let unfinished = "";
  for (let piece = await nextPiece(reader); piece; piece = await nextPiece(reader)) {
    const events = (unfinished + decoder.decode(piece, { stream: true })).split("\n\n");
    unfinished = events.pop() ?? "";
    const items = events.filter((event) => event.startsWith("data: "));
    const last = events.find((event) => event.startsWith("event: "));
    onItems(items.map(dataOf), [...items, ...(last ? [last] : [])].join("\n\n"));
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

/** @param {string} event */
function dataOf(event) {
  return tryJson(event.slice(event.indexOf("data: ") + "data: ".length)) ?? null;
}
