/** Small jobs are over by now, and a worker has started with the code caches that a changed flag would void. */
const AFTER_MS = 60;

/**
 * Node 20 optimises any function that runs for every block, which takes more processor time than it saves and
 * competes with the worker for a core. A larger budget leaves it the loops over rows. Other versions name the flag differently.
 */
export function tuneOptimiser(): void {
  if (!process.versions.v8.startsWith('11.3.')) return;
  const tune = (): void =>
    (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--interrupt-budget=600000');
  setTimeout(tune, AFTER_MS).unref();
}
