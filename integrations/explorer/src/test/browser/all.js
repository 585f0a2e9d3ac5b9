import { after, suite } from "node:test";
import { browser } from "./visit.js";

// A page spends much of its time waiting for a frame or an answer, so two are driven at once.
suite("the page", { concurrency: 2 }, async () => {
  for (const topic of ["access", "errors", "forms", "keyboard", "reading", "streams"]) {
    await import(`./${topic}.js`);
  }
});

after(() => browser.close());
