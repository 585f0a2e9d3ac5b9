// Starts Debian's Firefox, by WebDriver BiDi, and keeps it off the network.

// A newer Playwright sends commands that this Firefox does not know yet.
import { firefox } from "playwright-for-firefox";

/** @returns {Promise<import("playwright-core").Browser>} */
export function launchFirefox() {
  // @ts-expect-error The two versions of Playwright have types of their own.
  return firefox.launch({
    channel: "moz-firefox",
    executablePath: "/usr/bin/firefox-esr",
    firefoxUserPrefs: {
      "network.dns.disabled": true,
      "network.captive-portal-service.enabled": false,
      "network.connectivity-service.enabled": false,
      "network.proxy.type": 0,
      "network.trr.mode": 5,
      // Automation switches the warning off by default.
      "dom.disable_beforeunload": false,
    },
  });
}
