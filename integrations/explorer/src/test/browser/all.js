import { after } from "node:test";
import "./access.js";
import "./errors.js";
import "./forms.js";
import "./keyboard.js";
import "./reading.js";
import "./streams.js";
import { browser } from "./visit.js";

after(() => browser.close());
