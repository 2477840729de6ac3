#!/usr/bin/env node
// Loading some hundred modules takes longer than a small job does, so the command runs from one bundle.
// The names in the bundle are shortened, so debugging goes without it.
const { main } = require(process.env.RSA_ESS_DEBUG ? '../dist/lib/cli/main.js' : '../dist/lib/bundle/main.js');

main(process.argv.slice(2));
