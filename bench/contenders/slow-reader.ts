// Takes about 40 MB a second, a fraction of what the converter could write.
import { setTimeout } from 'node:timers/promises';

async function main(): Promise<void> {
  let unpaid = 0;
  for await (const chunk of process.stdin) {
    unpaid += chunk.length;
    if (unpaid < 2e6) continue;
    unpaid = 0;
    await setTimeout(50);
  }
}

main();
