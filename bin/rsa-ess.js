#!/usr/bin/env node
// Loading some hundred modules takes longer than a small job does, so the command runs from a bundle.
// The names in a bundle are shortened, so debugging goes without it.
const words = process.argv.slice(2);
const entry = ['convert', 'check', 'enroll'].includes(words[0]) ? 'bulk' : 'all';

require(`../dist/lib/${process.env.RSA_ESS_DEBUG ? 'cli/entries' : 'bundle'}/${entry}.js`).start(words);
