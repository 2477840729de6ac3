const t = require('tap');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { isDeepStrictEqual } = require('node:util');
const fc = require('fast-check');
const { parse, stringify } = require('yaml');
const { readPlainYaml } = require('../dist/lib/settings/documents/plain-yaml.js');
const { CONFIG } = require('./support/ess.js');
const { ROOT } = require('./support/run.js');

const byLibrary = (text) => parse(text, { schema: 'failsafe', customTags: ['null'], merge: true, logLevel: 'error' });
const SAMPLES = [
  readFileSync(join(ROOT, 'examples', 'job', 'rsa-ess.yaml'), 'utf8'),
  stringify(CONFIG),
  stringify(CONFIG, { indentSeq: false }),
  "a: # none\nb:\n  - x\n  - [01, 'y', {}]  # note\n  - c: null\n    d:\n    - e\n\n\"f g\": it's\n",
];

t.test('usual configurations need no library', async (t) => {
  for (const text of SAMPLES) t.strictSame(readPlainYaml(text), byLibrary(text));
});

t.test('whatever it reads, the library reads the same', async (t) => {
  const inserts = fc.constantFrom(
    '',
    ...' \n\t:-#,"\'[]{}&*!|>~?%@\\<.a0é',
    '  ',
    ': ',
    '- ',
    ' #',
    '\n  ',
    '\n- ',
    '\n#',
    'null',
    '\n---\n',
    '<<: ',
    '__proto__',
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), inserts), { minLength: 1, maxLength: 3 });
  let read = 0;
  const agrees = (sample, changes) => {
    const text = changes.reduce(
      (text, [place, cut, insert]) =>
        text.slice(0, place % text.length) + insert + text.slice((place % text.length) + cut),
      sample,
    );
    const value = readPlainYaml(text);
    read += Number(value !== undefined);
    return value === undefined || isDeepStrictEqual(value, byLibrary(text));
  };
  fc.assert(fc.property(fc.constantFrom(...SAMPLES), edits, agrees), { seed: 5, numRuns: 5000 });
  t.ok(read > 500, 'many of the changed texts are still plain');
});
