// The entry of a worker thread.

import { parentPort, workerData } from 'node:worker_threads';
import { briefly } from '../../records/arena.js';
import { Settings } from '../../settings/config/settings.js';
import { type Scanner, scannerOf } from '../../stages/decode/decoder.js';
import { Scratch } from '../../storage/temp-file.js';
import type { Packet, ScanAnswer, ScanRequest, Setup } from './messages.js';
import { type SlotMemory, takeSlot } from './output-slots.js';
import { flattenScan } from './sent-rows.js';
import { TaskRunner } from './task-runner.js';

const { setup, memory }: { setup: Setup; memory: SlotMemory } = workerData;
const [settings, scratch] = [new Settings(setup.settings), new Scratch(setup.scratch)];
const runner = new TaskRunner(settings, scratch, setup, memory, (outcome) => parentPort?.postMessage(outcome));
let scanner: Scanner | undefined;

function answerScan({ table, text, lineCount }: ScanRequest): void {
  if (table) scanner = scannerOf(table, settings, scratch);
  briefly(() => {
    const scan = scanner?.(text, lineCount);
    const { slot, arena } = takeSlot(memory);
    parentPort?.postMessage({ isLast: true, slot, scan: scan && flattenScan(scan, arena) } satisfies ScanAnswer);
  });
}

parentPort?.on('message', (request: Packet | ScanRequest) =>
  'tasks' in request ? runner.run(request) : answerScan(request),
);
