import { join } from 'node:path';
import type { Worker } from 'node:worker_threads';
import { messageOf, RsaEssError } from '../../values/errors.js';
import type { Outcome, Packet, Setup } from './messages.js';

const ENTRY = join(__dirname, 'worker.js');
/** A worker keeps nothing for long, so a small nursery serves it as well as a large one. */
const NURSERY_MB = 8;

/** One worker, which answers its packets in order. */
export class Thread {
  /** How many source updates and long codes it has been sent. */
  sent = { updates: 0, codes: 0 };
  private readonly worker: Worker;
  private readonly waiting: ((outcome: Outcome | Error) => void)[] = [];
  private death?: Error;

  constructor() {
    const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
    // The host's own flags, such as its loaders, would only slow the worker or stop it from starting.
    this.worker = new Worker(ENTRY, {
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: NURSERY_MB },
    });
    this.worker.on('message', (outcome: Outcome) => this.waiting.shift()?.(outcome));
    this.worker.on('error', (error) => this.die(messageOf(error), error));
    this.worker.on('exit', (code) => this.die(`it exited with code ${code}`));
  }

  private die(reason: string, cause?: unknown): void {
    this.death ??= new RsaEssError(
      'RSA_ESS_WORKER',
      `A worker thread has died (${reason}), and no output was completed. Try again with --jobs 1.`,
      { cause },
    );
    for (const answer of this.waiting.splice(0)) answer(this.death);
  }

  /** Makes it ready for a run, once it has answered the packets of any run before. */
  prepare(setup: Setup): void {
    this.sent = { updates: 0, codes: 0 };
    this.worker.postMessage(setup);
  }

  get load(): number {
    return this.waiting.length;
  }

  /** A failure is a value, since nobody may be waiting for it yet. */
  run(packet: Packet): Promise<Outcome | Error> {
    if (this.death) return Promise.resolve(this.death);
    this.worker.postMessage(packet);
    return new Promise((answer) => this.waiting.push(answer));
  }

  stop(): void {
    void this.worker.terminate();
  }
}

/** The workers of one call, which serve again if its run starts over. */
export class Crew {
  private readonly threads: Thread[] = [];
  private isStopped = false;

  prepare(count: number, setup: Setup): Thread[] {
    if (this.isStopped) return [];
    while (this.threads.length < count) this.threads.push(new Thread());
    for (const thread of this.threads) thread.prepare(setup);
    return this.threads;
  }

  stop(): void {
    this.isStopped = true;
    for (const thread of this.threads) thread.stop();
  }
}
