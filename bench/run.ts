// npm run bench -- [speed|memory] [--records N] [--runs N]
import { execSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { writeConfigs } from './inputs.js';
import { ROOT } from './measure.js';
import { benchMemory } from './memory.js';
import { benchSpeed } from './speed.js';

function installPeers(): void {
  const folder = join(ROOT, 'bench');
  if (!existsSync(join(folder, 'node_modules', '@duckdb')))
    execSync('npm install --no-package-lock --no-audit --no-fund', { cwd: folder, stdio: 'inherit' });
}

async function main(): Promise<boolean> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { records: { type: 'string' }, runs: { type: 'string' } },
  });
  const parts = positionals.length > 0 ? positionals : ['speed', 'memory'];
  if (parts.some((part) => part !== 'speed' && part !== 'memory')) throw new Error('The parts are speed and memory.');
  console.log(
    `Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}. The benchmark needs mawk and GNU time.`,
  );
  const folder = mkdtempSync(join(tmpdir(), 'rsa-ess-bench-'));
  process.chdir(folder);
  try {
    writeConfigs();
    if (parts.includes('speed')) installPeers();
    const isFast =
      !parts.includes('speed') || (await benchSpeed(Number(values.records ?? 2e6), Number(values.runs ?? 7)));
    const isFlat = !parts.includes('memory') || benchMemory(Number(values.records ?? 1e7));
    return isFast && isFlat;
  } finally {
    process.chdir(ROOT);
    rmSync(folder, { recursive: true });
  }
}

main().then((holds) => {
  console.log(holds ? 'Every target holds.' : 'Not every target holds: see the rows marked MISSED.');
});
