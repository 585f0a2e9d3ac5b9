// Follows the Boot sample's stocktake in the explorer, and prints each report as it is shown.
// Usage: TOKEN=... node ingress.js URL SECONDS_PER_SHELF

import { launch } from "./chromium.js";

const [url = "", seconds = ""] = process.argv.slice(2);
const browser = await launch();
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(`${url}#stocktake`);
  await page.locator("#token-open").click();
  await page.locator("#token").fill(process.env.TOKEN ?? "");
  await page.keyboard.press("Enter");
  await page.getByLabel("secondsPerShelf", { exact: true }).fill(seconds);
  await page.keyboard.press("Control+Enter");
  const reports = page.locator(".response .pane").first().locator("pre");
  for (let index = 0; index < 5; index++) {
    const { percent, startedBy } = JSON.parse((await reports.nth(index).textContent()) ?? "");
    process.stdout.write(`${percent}% ${startedBy}\n`);
  }
} finally {
  await browser.close();
}
