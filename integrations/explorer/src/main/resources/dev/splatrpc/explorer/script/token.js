// Asks for the bearer token. It is kept in this page's memory, and nowhere else.

import { byId } from "./dom.js";

/**
 * @param {(token: string) => void} onToken is given an empty one when the user forgets theirs
 * @returns {() => void} what opens the dialog
 */
export function setUpToken(onToken) {
  const dialog = byId("token-dialog", HTMLDialogElement);
  const input = byId("token", HTMLInputElement);
  const fault = byId("token-fault", HTMLElement);
  const opener = byId("token-open", HTMLButtonElement);
  const forget = byId("token-forget", HTMLButtonElement);

  /** @param {string} message */
  const blame = (message) => {
    fault.textContent = message;
    input.ariaInvalid = String(message !== "");
  };
  /** @param {string} token */
  const apply = (token) => {
    forget.hidden = token === "";
    opener.classList.toggle("set", token !== "");
    byId("token-label", HTMLElement).textContent = token ? "Token set" : "Token";
    dialog.close();
    onToken(token);
  };
  const open = () => {
    blame("");
    dialog.showModal();
  };

  byId("token-form", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    const token = input.value.trim().replace(/^bearer\s+/i, "");
    if (/^[ -~]+$/.test(token)) apply(token);
    else blame(token ? "A token has only printable ASCII characters" : "Enter a token");
  });
  dialog.addEventListener("close", () => {
    input.value = "";
  });
  opener.addEventListener("click", open);
  forget.addEventListener("click", () => apply(""));
  byId("token-cancel", HTMLButtonElement).addEventListener("click", () => dialog.close());
  return open;
}
