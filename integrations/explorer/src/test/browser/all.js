import { after, suite } from "node:test";
import { browser } from "./visit.js";

const TOPICS = ["access", "errors", "forms", "habits", "keyboard", "reading", "streams"];

// A page spends much of its time waiting for a frame or an answer, so two are driven at once.
suite("the page", { concurrency: 2 }, async () => {
  for (const topic of process.argv[2]?.split(",") ?? TOPICS) {
    await import(`./${topic}.js`);
  }
});

after(() => browser.close());
