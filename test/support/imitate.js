// Preloaded into the command, this makes the file system act as another does. IMITATE holds its settings as JSON.
const fs = require('node:fs');
const { basename } = require('node:path');

const {
  locked = {},
  afterRenames = 0,
  noLinks,
  console: isConsole,
  fileNumbers,
  trace,
  failSync,
} = JSON.parse(process.env.IMITATE);
const failure = (code) => Object.assign(new Error(code), { code });
const traced = (text) => trace && fs.appendFileSync(trace, `${text}\n`);

function replace(name, wrapper) {
  const original = fs[name];
  fs[name] = (...values) => wrapper(original, ...values);
}

// Windows refuses to replace a file that is open. `locked` says how often, for each name.
let renames = 0;
replace('renameSync', (rename, from, to) => {
  if (renames >= afterRenames && locked[basename(to)]-- > 0) throw failure('EPERM');
  renames++;
  traced(`rename ${basename(to)}`);
  rename(from, to);
});

replace('fsync', (sync, descriptor, done) => {
  if (failSync) return setImmediate(done, failure(failSync));
  const kind = fs.fstatSync(descriptor).isDirectory() ? 'folder' : 'file';
  sync(descriptor, (error) => {
    traced(`sync ${kind}`);
    done(error);
  });
});

if (noLinks)
  replace('linkSync', () => {
    throw failure('ENOTSUP');
  });

if (isConsole)
  replace('fstatSync', (stat, descriptor, options) => {
    if (descriptor <= 2) throw failure('EISDIR');
    return stat(descriptor, options);
  });

// NTFS has file numbers above 2^53, and some network drives give every file the same. All files get one size and time.
if (fileNumbers)
  replace('statSync', (stat, path, options) => {
    const stats = stat(path, options);
    if (!stats) return stats;
    const ino = fileNumbers === 'large' ? 2n ** 63n + (BigInt(stats.ino) % 1000n) : BigInt(fileNumbers);
    return Object.assign(stats, options?.bigint ? { ino, size: 1n, mtimeNs: 1n } : { ino: Number(ino) });
  });
