// The command without the V8 flag of lib/cli/tuning.ts, to show what that flag gains.
import v8 from 'node:v8';

v8.setFlagsFromString = () => {};
require('../../../../bin/rsa-ess.js');
