#!/usr/bin/env node
require('../dist/lib/bundle/launch.js').launch(process.argv.slice(2), Boolean(process.env.RSA_ESS_DEBUG));
