#!/usr/bin/env node
// CommonJS, because Node's module loader would add a fifth to the time of a small conversion.
require('../dist/launch.cjs').launch(process.argv.slice(2));
