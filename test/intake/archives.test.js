const { deflateSync, gzipSync } = require('node:zlib');
const t = require('tap');
const { convert } = require('rsa-ess');
const { BOB, CONFIG, TITLES, batch, row, table } = require('../support/ess.js');
const { job } = require('../support/run.js');
const { BOTH, CRA, READERS, casesOf, zip } = require('./support.js');

const [FIRST, SECOND] = [gzipSync(table(TITLES, row())), gzipSync(table(row({ ssn: BOB })))];
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const zeros = (count) => Buffer.alloc(count);

t.test('zeros may end a gzip file, and nothing may follow them', async (t) => {
  for (const size of [1, 7, FIRST.length, FIRST.length + 1, 65536]) {
    const read = (...parts) => READERS.table(joined(...parts), {}, size);
    for (const padding of [1, 600]) {
      t.equal((await read(FIRST, SECOND, zeros(padding))).text, BOTH);
      for (const rest of [SECOND, 'x'])
        await t.rejects(read(FIRST, zeros(padding), rest), { code: 'RSA_ESS_FILE', message: /after a run of zeros/ });
    }
  }
  await t.rejects(READERS.table(joined(FIRST, zeros(500_000), SECOND), {}), /after a run of zeros/);
  await t.rejects(READERS.table(gzipSync(joined(FIRST, zeros(9), SECOND)), {}), /after a run of zeros/);
});

t.test('the same holds for a configuration and an accepted file', async (t) => {
  const padded = (text) => joined(gzipSync(text), zeros(512));
  const { path } = job(t, {
    'pay.csv': table(TITLES, row()),
    'config.gz': padded(JSON.stringify(CONFIG)),
    'more-config.gz': joined(padded('plan: TRS\n'), gzipSync('frequency: weekly\n')),
    'more-accepted.gz': joined(padded(batch()), gzipSync(batch())),
    'config.zip': await zip({ 'rsa-ess.yaml': 'plan: TRS' }),
  });
  t.ok((await convert(path('pay.csv'), { config: path('config.gz') })).ok);
  await t.rejects(convert(path('pay.csv'), { config: path('more-config.gz') }), /after a run of zeros/);
  await t.rejects(convert(path('pay.csv'), { spec: path('more-accepted.gz') }), /after a run of zeros/);
  await t.rejects(convert(path('pay.csv'), { config: path('config.zip') }), /is a zip archive/);
});

t.test('other archives are refused by name', async (t) => {
  const { reads, refuses } = casesOf(t, 'cra', BOTH);
  const oldTar = `${'TXYZ1709.txt'.padEnd(100, '\0')}0000644\x000001750\x000001750\x00`.padEnd(512, '\0');
  const tar = `${oldTar.slice(0, 257)}ustar\x0000`.padEnd(512, '\0');
  const starts = [
    ['tar', tar],
    ['tar', oldTar],
    ['bzip2', 'BZh11AY&SY'],
    ['bzip2', 'BZh91AY&SY'],
    ['zip', 'PK\x05\x06'],
    ['zip', 'PK\x07\x08PK\x03\x04'],
    ['compress', '\x1f\x9d\x90'],
    ['LZ4', '\x04\x22\x4d\x18'],
    ['lzip', 'LZIP\x01'],
    ['LZMA', '\x5d\0\0\x80\0'],
    ['cabinet', 'MSCF\0\0\0\0'],
    ['cpio', `070701${'0000A1B2'.repeat(13)}TXYZ1709.txt\0`],
    ['zlib', deflateSync('packed')],
    ['PGP', '-----BEGIN PGP MESSAGE-----\n'],
  ];
  for (const [name, start] of starts)
    refuses(name, joined(start, /tar|cpio/.test(name) ? CRA : 'packed'), 'format-unknown', new RegExp(name));
  refuses('tar in gzip', gzipSync(joined(tar, CRA)), 'format-unknown', /tar archive.*Unpack/);
  refuses('gzip three times', gzipSync(gzipSync(gzipSync(CRA))), 'format-unknown', /inside other gzip/);
  reads('a name that holds the mark of tar', CRA.replace('ALDER', 'ustar'));
});
