"use strict";
const flags_1 = require("flags");
log((0, flags_1.isEnabled)("off"));

// logs: ["false"]
