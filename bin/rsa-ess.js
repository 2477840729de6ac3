#!/usr/bin/env node
require('../dist/lib/bundle/launch.js').loadBundle().main(process.argv.slice(2));
