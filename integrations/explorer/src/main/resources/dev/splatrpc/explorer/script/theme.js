// Light or dark: the system's, unless the user has chosen the other.

import { byId, fill, icon } from "./dom.js";

const THEME_KEY = "splat-explorer-theme";

/**
 * A browser may refuse all storage. The choice then lasts as long as the page.
 * @template T
 * @param {(storage: Storage) => T} action
 */
function withStorage(action) {
  try {
    return action(localStorage);
  } catch {
    return undefined;
  }
}

export function setUpTheme() {
  const toggle = byId("theme", HTMLButtonElement);
  const query = matchMedia("(prefers-color-scheme: dark)");
  const system = () => (query.matches ? "dark" : "light");
  let chosen = withStorage((storage) => storage.getItem(THEME_KEY));
  const other = () => ((chosen ?? system()) === "dark" ? "light" : "dark");
  const paint = () => {
    document.documentElement.dataset.theme = chosen ?? "";
    toggle.title = `Switch to the ${other()} theme`;
    toggle.ariaLabel = toggle.title;
    fill(toggle, icon(other() === "dark" ? "moon" : "sun"));
  };
  toggle.addEventListener("click", () => {
    chosen = other() === system() ? undefined : other();
    withStorage((storage) =>
      chosen ? storage.setItem(THEME_KEY, chosen) : storage.removeItem(THEME_KEY),
    );
    paint();
  });
  query.addEventListener("change", paint);
  paint();
}
