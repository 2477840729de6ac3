// Damaged inputs end in a draft that loads or in an error of ours, and never in a crash.
const { writeFileSync } = require('node:fs');
const t = require('tap');
const { stringify } = require('yaml');
const { RsaEssError, importSpec, initConfig, learnSpec, showSpec } = require('rsa-ess');
const { BOB, CONFIG, TITLES, cra, row, table } = require('../support/ess.js');
const { job, named } = require('../support/run.js');
const { accepted, members, randomFrom } = require('./support.js');
const { CONTRIBUTION, COPYBOOK, ENROLLMENT, pasted } = require('./tables.js');

const RUNS = Number(process.env.FUZZ_RUNS ?? 25);
const PIECES = [
  ...'09AD .,;:|"\'#-+(){}[]&*\t\n\r\0\u00e9\u2028',
  '99999',
  'null',
  '__proto__',
  'constructor',
  ' 1 1 1 ',
  ' OCCURS 9999 ',
  '(99999)',
];

function damaged(text, random) {
  let result = text;
  for (let edits = 1 + random(3); edits > 0; edits--) {
    const [at, from] = [random(result.length), random(result.length)];
    const piece = [PIECES[random(PIECES.length)], '', result.slice(from, from + random(80))][random(3)];
    result = result.slice(0, at) + piece + result.slice(at + [0, 1, piece.length, random(40)][random(4)]);
  }
  return result;
}

t.test('parsers', async (t) => {
  const here = job(t);
  const saved = (text) => {
    writeFileSync(here.path('file'), text);
    return here.path('file');
  };
  const targets = {
    learn: [accepted(members(3)), (text) => learnSpec(named('a.txt', text)), 'spec'],
    'learn, delimited': [
      accepted(members(3), { delimiter: '|', pad: ' ' }),
      (text) => learnSpec(named('a.txt', text)),
      'spec',
    ],
    import: [pasted(CONTRIBUTION) + pasted(ENROLLMENT), (text) => importSpec(named('a.txt', text)), 'spec'],
    'init, CRA': [cra() + cra({ ssn: BOB }), (text) => initConfig(named('TXYZ1709.txt', text)), 'config'],
    'init, table': [
      table(`${TITLES},Earn Code`, `${row()},OT`, `${row({ payDate: '2017-09-15' })},X`),
      (text) => initConfig(named('a.csv', text)),
      'config',
    ],
    copybook: [COPYBOOK, (text) => initConfig([], { copybook: saved(text) }), 'config'],
    configuration: [stringify(CONFIG), (text) => showSpec({ config: saved(text) }), 'spec'],
    spec: [(await showSpec()).text, (text) => showSpec({ spec: saved(text) }), 'spec'],
  };
  for (const [name, [sound, draftFrom, option]] of Object.entries(targets)) {
    const random = randomFrom(4);
    const faults = [];
    for (let run = 0; run < RUNS; run++) {
      const text = damaged(sound, random);
      try {
        const draft = await draftFrom(text).catch((error) =>
          error instanceof RsaEssError ? undefined : Promise.reject(error),
        );
        if (draft) await showSpec({ [option]: saved(draft.text) });
        if (draft && /421-?55-?0107/.test(draft.text + draft.notes)) faults.push(`run ${run} shows an SSN`);
      } catch (error) {
        faults.push(`run ${run}: ${error.message}`);
      }
    }
    t.same(faults, [], name);
  }
});
