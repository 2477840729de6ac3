// Counts the packets that worker threads answer. A command that preloads this file prints the count as it ends.
const { writeSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const spy = { answers: 0 };
// A listener of our own would keep an idle worker, and so the process, alive.
process.on('worker', (worker) => {
  const emit = worker.emit.bind(worker);
  worker.emit = (name, ...values) => {
    if (name === 'message') spy.answers++;
    return emit(name, ...values);
  };
});
if (isMainThread && process.env.PRINT_WORKER_ANSWERS) process.on('exit', () => writeSync(1, String(spy.answers)));

module.exports = spy;
