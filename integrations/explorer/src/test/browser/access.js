// Tokens, and the states in which there is no method to show.

import assert from "node:assert/strict";
import { ADMIN_TOKEN, SITE, scenario } from "./visit.js";

scenario("each token shows what it may call", `${SITE}guarded#erase`, async (visit, page) => {
  const links = page.getByRole("link");
  await visit.sees("This service needs a token");
  assert.equal(await links.count(), 0);

  await visit.logIn("señor");
  await page.getByText("A token has only printable ASCII characters").waitFor();
  await visit.press("Cancel");
  await visit.logIn("wrong");
  await visit.sees("That token was refused");

  await visit.logIn("Bearer guest-token");
  await visit.sees("No such method");
  assert.ok((await links.allTextContents()).includes("search"));
  assert.ok(!(await links.allTextContents()).includes("erase"));

  await visit.logIn(ADMIN_TOKEN);
  await visit.sees("erase");
  assert.equal(await visit.call(), "OK");

  await visit.choose("count");
  await visit.fill({ to: "1" });
  assert.equal(await visit.call(), "Ended");
  for (const language of ["curl", "Python", "Java"]) await visit.tab(language);
  const traces = [
    await page.content(),
    await page.locator("#token").inputValue(),
    JSON.stringify(await page.context().storageState()),
    await page.evaluate(() => JSON.stringify([sessionStorage, history.state, location.href])),
  ];
  assert.ok(!traces.join().includes(ADMIN_TOKEN), "The token has left no trace");

  await visit.press("Token set");
  await visit.press("Forget my token");
  await visit.sees("This service needs a token");
  assert.equal(await links.count(), 0);
});

scenario("a challenge allows calls and streams", `${SITE}challenged#patch`, async (visit) => {
  await visit.sees("This service needs a token");
  await visit.logIn("guest-token");
  await visit.sees("patch");
  assert.equal(await visit.call(), "OK");
  await visit.choose("count");
  await visit.fill({ to: "1" });
  assert.equal(await visit.call(), "Ended");
});

scenario(
  "the code says that it lacks the browser's login",
  `${SITE}basic#patch`,
  (_, page) => page.getByText("Your browser sends credentials of its own").waitFor(),
  { httpCredentials: { username: "guest", password: "pass" } },
);

scenario("discovery is off", `${SITE}closed`, (visit) => visit.sees("Discovery is switched off"));

scenario("there are no methods", `${SITE}empty`, (visit) => visit.sees("No methods"));

scenario("the server goes away and comes back", `${SITE}#patch`, async (visit, page) => {
  await page.route(SITE, (route) =>
    route.request().method() === "POST" ? route.abort("connectionrefused") : route.continue(),
  );
  assert.equal(await visit.call(), "Failed");
  assert.match(await visit.result(), /The server did not answer/);
  await page.reload();
  await visit.sees("The methods could not be read");
  await page.unroute(SITE);
  await visit.press("Try again");
  await visit.sees("patch");

  await page.route(SITE, (route) => route.fulfill({ status: 502, body: "<h1>Bad gateway</h1>" }));
  assert.equal(await visit.call(), "Failed");
  assert.match(await visit.result(), /HTTP 502: <h1>Bad gateway<\/h1>/);
});
