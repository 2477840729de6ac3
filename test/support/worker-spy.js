// Counts the packets that worker threads answer. A command that preloads this file prints the count as it ends.
const { writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const spy = { answers: 0 };
process.on('worker', (worker) => worker.on('message', () => spy.answers++).unref());
if (isMainThread && process.env.PRINT_WORKER_ANSWERS) process.on('exit', () => writeSync(1, String(spy.answers)));

module.exports = spy;
