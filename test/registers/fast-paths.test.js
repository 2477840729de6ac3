// The fast paths of the staff join and of pools agree with the plain code that defines them.
const { deepEqual, equal } = require('node:assert/strict');
const fc = require('fast-check');
const t = require('tap');
const { Block } = require('../../dist/lib/records/block.js');
const { EMPLOYEE_KEY, ORIGIN, SSN_MASK } = require('../../dist/lib/records/column-names.js');
const { PlainPools } = require('../../dist/lib/stages/map/register/plain-pools.js');
const { StaffJoin } = require('../../dist/lib/stages/map/staff/staff-join.js');
const { NO_SECTION, StaffList } = require('../../dist/lib/stages/map/staff/staff-list.js');
const { LookupTable, NOT_FOUND } = require('../../dist/lib/storage/sorting/lookup-table.js');
const { Scratch } = require('../../dist/lib/storage/temp-file.js');
const { BLANK, INVALID } = require('../../dist/lib/values/cell.js');
const { shareCents } = require('../../dist/lib/values/rates.js');
const { SHORT_SSN } = require('../../dist/lib/values/identity.js');
const { packSsnMask } = require('../../dist/lib/values/ssn-mask.js');

const memories = fc.constantFrom(1, 1e8);

function blockOf(rows) {
  const block = new Block('contribution', rows.length);
  for (const name of Object.keys(rows[0] ?? {})) {
    const cells = Float64Array.from(rows, (row) => row[name]);
    if (cells.some((cell) => cell !== BLANK)) block.set(name, cells);
  }
  return block;
}

t.test('a table finds the rows of a key, in memory and on disk', async () => {
  const keys = fc.integer({ min: 0, max: 300 });
  const lists = fc.array(fc.oneof(keys, fc.constant(150)), { maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(lists, fc.array(keys, { minLength: 50 }), memories, (stored, asked, sortMemory) => {
      const rows = stored.sort((a, b) => a - b).map((key, value) => ({ key, value }));
      const scratch = new Scratch({ sortMemory });
      const table = new LookupTable(['key', 'value'], rows.length, scratch);
      table.append(blockOf(rows));
      for (const key of [150, ...asked]) {
        const wanted = rows.filter((row) => row.key === key).map(Object.values);
        deepEqual(table.find(key), wanted);
        const at = table.findOnly(key);
        equal(at === NOT_FOUND ? undefined : table.memory[at + 1], wanted.length === 1 ? wanted[0][1] : undefined);
      }
      scratch.close();
    }),
  );
});

t.test('sure matches are those of the plain staff join, in a hashed list as in a sorted one', async () => {
  const ssns = [100_01_0001, 100_01_0002, 100_01_0003, 10_01_0004];
  const person = {
    employer: fc.constantFrom(BLANK, 7, 8),
    ssn: fc.constantFrom(BLANK, BLANK, BLANK, 0, INVALID, SHORT_SSN + ssns[3], ...ssns),
    pid: fc.constantFrom(BLANK, BLANK, BLANK, 5),
    [EMPLOYEE_KEY]: fc.constantFrom(BLANK, 1, 2, 3, 2 ** 32 + 3),
  };
  const listed = fc.record({ ...person, rateOfPay: fc.constantFrom(BLANK, INVALID, 10_00, 20_00) });
  const paid = fc.record({ ...person, [SSN_MASK]: fc.constantFrom(BLANK, BLANK, packSsnMask('0001')) });
  const owners = fc.constantFrom([BLANK], [BLANK], [7], [BLANK, 7]);
  const employers = fc.constantFrom(undefined, [7], [7, 8]);
  const numbered = (rows) => blockOf(rows.map((row, index) => ({ ...row, [ORIGIN]: index + 1 })));
  const cases = [fc.array(listed), fc.array(paid, { minLength: 20 }), owners, employers, fc.boolean()];
  fc.assert(
    fc.property(...cases, (staff, rows, listOwners, possible, servesPayroll) => {
      const outcome = (sortMemory, isPlain) => {
        const scratch = new Scratch({ sortMemory });
        const list = new StaffList(scratch, new Set(listOwners), servesPayroll);
        for (let from = 0; from < staff.length; from += 2)
          list.add(numbered(staff).slice(from, Math.min(from + 2, staff.length)));
        for (const _ of list.settle());
        if (isPlain) list.onlySectionOf = () => NO_SECTION;
        const found = [];
        const context = {
          sources: { list: [], at() {}, describe: String },
          findings: { atRow: (_, row, { message }) => found.push([row, message]) },
          spec: { layouts: { contribution: { money: [] } } },
        };
        const { columns } = new StaffJoin(context, list).join(numbered(rows), possible);
        scratch.close();
        return { columns, found };
      };
      const wanted = outcome(1, true);
      // With 100 bytes, the list starts in memory and then proves too large.
      for (const sortMemory of [1, 100, 1e8]) deepEqual(outcome(sortMemory, false), wanted);
      deepEqual(outcome(1e8, true), wanted);
    }),
    { numRuns: 500 },
  );
});

t.test('a plain pool gets the shares of shareCents, and any other is left as it is', async (t) => {
  const cents = fc.oneof(fc.integer({ min: -1, max: 9 }), fc.nat(1e7), fc.nat(1e7), fc.nat(1e9));
  const row = fc.record({ wages: cents, contribution: cents, reason: fc.nat(3) });
  let shared = 0;
  fc.assert(
    fc.property(fc.array(row, { minLength: 2, maxLength: 5 }), (rows) => {
      const block = blockOf(rows);
      const isShared = new PlainPools(block, [3]).share(Int32Array.from(rows.keys()), rows.length);
      const own = rows.map(({ contribution }) => contribution);
      const total = own.reduce((sum, each) => sum + each);
      const weights = rows.map(({ wages, reason }) => (reason === 3 ? 0 : wages));
      deepEqual([...block.cells('contribution')], isShared ? shareCents(total, weights) : own);
      shared += Number(isShared);
    }),
    { numRuns: 2000 },
  );
  t.ok(shared > 200);
});
