import { after, suite } from "node:test";
import { browser } from "./visit.js";

const TOPICS = ["access", "errors", "forms", "habits", "keyboard", "reading", "streams"];

// A page spends much of its time waiting for a frame or an answer, so two are driven at once.
// In Firefox only one window has the focus, and two tests would take it from each other.
const concurrency = process.env.SPLAT_BROWSER === "firefox" ? 1 : 2;

suite("the page", { concurrency }, async () => {
  for (const topic of process.argv[2]?.split(",") ?? TOPICS) {
    await import(`./${topic}.js`);
  }
});

after(() => browser.close());
