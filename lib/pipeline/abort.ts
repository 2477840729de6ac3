import { addAbortSignal, type Duplex } from 'node:stream';

/**
 * Lets a signal destroy a stream. One that has fired already waits until someone listens for the error, or until the
 * function that this returns is called. Newer Nodes refuse a destroyed stream in `pipeline` before they listen to it,
 * and the error would then end the process.
 */
export function destroyOnAbort(stream: Duplex, signal?: AbortSignal): () => void {
  if (!signal?.aborted) {
    if (signal) addAbortSignal(signal, stream);
    return () => {};
  }
  const abort = (): void => void addAbortSignal(signal, stream);
  stream.on('newListener', (event) => event === 'error' && queueMicrotask(abort));
  return abort;
}
