// Seeded damage to a text or to bytes.

/** Returns a function that gives a whole number below its argument. */
function randomOf(seed, index) {
  let state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b);
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % below;
  };
}

const pick = (random, list) => list[random(list.length)];

const PIECES = [
  ...'0123456789 ,;|\t"\'.-+$()eE{}[]:#&*<>/\\=JpxÑ€\r\n\0\x1a\ufeff\u00a0\u2212',
  ...['\r\n', '""', '000', ',000', '.005', '1e9', 'Total', 'null', '__proto__', '421-55-0107', '😀', '9'.repeat(20)],
];

function editOnce(random, text) {
  const at = random(text.length + 1);
  const [before, after] = [text.slice(0, at), text.slice(at)];
  const lines = text.split(/(?<=\n)/);
  const [line, other] = [random(lines.length), random(lines.length)];
  const edits = [
    () => before + pick(random, PIECES) + after,
    () => before + pick(random, PIECES) + after.slice(1),
    () => before + after.replace(/\d/, random(10)),
    () => before + after.replace(/\d+/, (digits) => digits + pick(random, PIECES)),
    () => before + after.slice(1),
    () => before + after.slice(random(12)),
    () => before + after.replace(/\r?\n/, ''),
    () => before + text.slice(random(text.length + 1)).slice(0, random(20)) + after,
    () => lines.toSpliced(line, 0, lines[other]).join(''),
    () => lines.with(line, lines[other]).with(other, lines[line]).join(''),
  ];
  const rare = [() => before, () => before + pick(random, PIECES).repeat(2 ** random(17)) + after];
  return pick(random, random(10) === 0 ? rare : edits)();
}

/** Mostly one edit, so that many inputs stay readable and their amounts get compared. */
function damage(random, text) {
  let damaged = text;
  for (let edits = pick(random, [1, 1, 1, 2, 2, 5]); edits > 0; edits--) damaged = editOnce(random, damaged);
  return damaged.toWellFormed();
}

function damageBytes(random, bytes) {
  if (random(5) === 0) return bytes.subarray(0, random(bytes.length));
  const damaged = Buffer.from(bytes);
  damaged[random(bytes.length)] ^= 1 << random(8);
  return damaged;
}

module.exports = { damage, damageBytes, pick, randomOf };
