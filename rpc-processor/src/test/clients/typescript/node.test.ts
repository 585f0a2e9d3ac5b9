// All that runs in Node. The process must then end by itself.

import "./calls.test.js";
import "./names.test.js";
import "./redirects.test.js";
import "./streams.test.js";
import "./together.test.js";
import "./types.test.js";
