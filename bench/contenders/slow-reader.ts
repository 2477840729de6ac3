// Takes about 40 MB a second, a fraction of what the converter could write.
import { setTimeout } from 'node:timers/promises';

async function main(): Promise<void> {
  let bytesSincePause = 0;
  for await (const chunk of process.stdin) {
    bytesSincePause += chunk.length;
    if (bytesSincePause < 2e6) continue;
    bytesSincePause = 0;
    await setTimeout(50);
  }
}

main();
