"use strict";

const flags_1 = require("flags");
log(false);

// logs: ["false"]