// What the page says when it has no method to show.

import { button, h, icon, messageOf } from "./dom.js";
import { prose } from "./markdown.js";
import { HttpError, RpcError } from "./rpc.js";

/**
 * @param {string} symbol
 * @param {string} title
 * @param {string} text
 * @param {[label: string, action: () => void]} [offer]
 */
export function notice(symbol, title, text, offer) {
  return h(
    "div",
    { class: "notice" },
    h("span", { class: "emblem" }, icon(symbol)),
    h("h1", { tabindex: "-1" }, title),
    prose(text),
    offer && button({ class: "primary" }, offer[1], offer[0]),
  );
}

/**
 * Explains why `rpc.discover` failed.
 * @param {unknown} failure
 * @param {boolean} hasToken
 * @param {{retry: () => void, askToken: () => void}} actions
 */
export function discoveryNotice(failure, hasToken, { retry, askToken }) {
  const code = failure instanceof RpcError ? failure.code : "";
  const status = failure instanceof HttpError ? failure.status : 0;
  if (code === "-32052" || status === 401) {
    const title = hasToken ? "That token was refused" : "This service needs a token";
    const text = hasToken
      ? "It may be mistyped, or it may have expired."
      : "You will see the methods that it lets you call. The page forgets it when you leave.";
    return notice("key", title, text, [hasToken ? "Change the token" : "Enter a token", askToken]);
  }
  if (code === "-32053") {
    const title = "You may not list the methods";
    return notice("key", title, messageOf(failure), ["Try another token", askToken]);
  }
  if (code === "-32601") {
    const text = "The explorer reads `rpc.discover`, and this endpoint has `discovery(false)`.";
    return notice("alert", "Discovery is switched off", text, ["Try again", retry]);
  }
  return notice("alert", "The methods could not be read", messageOf(failure), ["Try again", retry]);
}
