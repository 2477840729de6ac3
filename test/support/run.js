// Ways to run the built library and the built command.
const { spawn, spawnSync } = require('node:child_process');
const { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { dirname, join } = require('node:path');
const { Readable, Writable } = require('node:stream');
const { CONFIG } = require('./ess.js');

const ROOT = join(__dirname, '..', '..');
const BIN = join(ROOT, 'bin', 'rsa-ess.js');
/** tap's loaders would slow every child process down. */
const ENV = { ...process.env, NODE_OPTIONS: '', FORCE_COLOR: '', NO_COLOR: '' };

/** An input for the library, in chunks of `size` bytes. */
function named(name, content, size = 65536) {
  const bytes = Buffer.from(content);
  const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );
  return { name, bytes: Readable.from(chunks) };
}

/** A Writable whose `text()` is what it was given. */
function collector() {
  const chunks = [];
  const stream = new Writable({
    write(chunk, _encoding, done) {
      chunks.push(chunk);
      done();
    },
  });
  return Object.assign(stream, { text: () => Buffer.concat(chunks).toString('latin1') });
}

/** Calls a function such as `convert` on `{ name: content }`, with the usual configuration. Returns its report and `text`. */
async function call(work, files, options = {}) {
  const inputsOf = (some) => some && Object.entries(some).map(([name, content]) => named(name, content));
  const [payroll, enrollment, history] = [options.payroll, options.enrollment, options.history].map(inputsOf);
  const output = collector();
  const report = await work(inputsOf(files), {
    config: CONFIG,
    regroup: true,
    output,
    ...options,
    payroll,
    enrollment,
    history,
  });
  return { ...report, text: output.text() };
}

/** Findings as `rule@line`. */
const places = ({ findings }) => findings.map(({ rule, line }) => (line ? `${rule}@${line}` : rule));

/** The words for NODE_OPTIONS that load a file of this folder before the program. */
const preloading = (name) => `--require ${JSON.stringify(join(__dirname, name))}`;

/** Options for `run`, under which the file system acts as imitate.js is told to make it. */
const imitating = (settings) => ({
  env: { NODE_OPTIONS: preloading('imitate.js'), IMITATE: JSON.stringify(settings) },
});

/** A folder with the usual configuration and these files, which is removed after the test. */
function job(t, files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'rsa-ess-test-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name) => join(folder, name);
  const write = (more) => {
    for (const [name, content] of Object.entries(more).filter(([, content]) => content !== undefined)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
  };
  write({ 'rsa-ess.yaml': JSON.stringify(CONFIG), ...files });
  const argumentsOf = (words) => [BIN, ...(Array.isArray(words) ? words : words.split(' '))];
  return {
    folder,
    path,
    write,
    read: (name) => readFileSync(path(name), 'latin1'),
    /** Returns `status`, `stdout` and `stderr`. */
    run: (words, { input = '', env } = {}) =>
      spawnSync(process.execPath, argumentsOf(words), {
        cwd: folder,
        input,
        env: { ...ENV, ...env },
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      }),
    start: (words, options) => spawn(process.execPath, argumentsOf(words), { cwd: folder, env: ENV, ...options }),
  };
}

module.exports = { BIN, ENV, ROOT, call, collector, imitating, job, named, places, preloading };
