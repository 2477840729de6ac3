const t = require('tap');
const { readdirSync, readFileSync } = require('node:fs');
const { dirname, join, relative, sep } = require('node:path');
const { ROOT } = require('./support/run.js');

const LIB = join(ROOT, 'lib');
const table = readFileSync(join(ROOT, 'docs', 'architecture.md'), 'utf8').split('## ')[1];
const layers = [...table.matchAll(/^\| (`.*?)\|/gm)].map(([, cell]) => cell.match(/\w+/g));
const depthOf = (folder) => layers.findIndex((layer) => layer.includes(folder));
const folderOf = (path) => relative(LIB, path).split(sep)[0];
const sources = readdirSync(LIB, { recursive: true })
  .filter((name) => name.endsWith('.ts') && name !== 'index.ts')
  .map((name) => [join(LIB, name), readFileSync(join(LIB, name), 'utf8')]);

t.test('the page lists every folder', async (t) => {
  t.same(layers.flat().sort(), [...new Set(sources.map(([path]) => folderOf(path)))].sort());
});

t.test('imports point down', async (t) => {
  const upward = sources.flatMap(([path, text]) =>
    [...text.matchAll(/(?:from |require\()'(\.[^']*)'/g)]
      .map(([, target]) => folderOf(join(dirname(path), target)))
      .filter((folder) => folder !== folderOf(path) && depthOf(folder) <= depthOf(folderOf(path)))
      .map((folder) => `${relative(LIB, path)} -> ${folder}`),
  );
  t.same(upward, []);
});

/** The files under `folder` whose text matches. */
const matching = (folder, pattern) =>
  sources.filter(([path, text]) => path.startsWith(join(LIB, folder)) && pattern.test(text)).map(([path]) => path);

t.test('only the command touches the process', async (t) => {
  t.same(matching('', /\bprocess\.\w/), matching('cli', /\bprocess\.\w/));
});

t.test('no stage imports another', async (t) => {
  const stages = ['split', 'decode', 'map', 'check', 'encode'];
  for (const stage of stages) {
    const others = stages.filter((other) => other !== stage).join('|');
    t.same(matching(join('stages', stage), new RegExp(`'(\\.\\./)+(${others})/`)), [], stage);
  }
});

t.test('the stages open no file and start no thread', async (t) => {
  t.same(matching('stages', /'node:(fs|os|worker_threads)/), []);
});

t.test('rules read no raw cells', async (t) => {
  t.same(matching(join('stages', 'check', 'rules'), /\bBlock\b/), []);
});
