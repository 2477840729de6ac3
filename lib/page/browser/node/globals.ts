// The globals of Node that the stages and the stream packages use. The build puts them into every module of the worker.
export { Buffer } from 'buffer/';

type Callback = (...values: unknown[]) => void;

export const process = {
  env: {},
  cwd: (): string => '/',
  nextTick: (callback: Callback, ...values: unknown[]): void => queueMicrotask(() => callback(...values)),
};

const waiting: Callback[] = [];
const { port1, port2 } = new MessageChannel();
port1.onmessage = () => waiting.shift()?.();

/** A timer would wait for some milliseconds each time. */
export function setImmediate(callback: Callback): void {
  waiting.push(callback);
  port2.postMessage(undefined);
}
