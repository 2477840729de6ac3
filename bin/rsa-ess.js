#!/usr/bin/env node
require('../dist/lib/cli/launch.js').loadBundle().main(process.argv.slice(2));
