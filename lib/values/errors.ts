import { hideSsns } from './identity.js';

/** The base of every error that this package throws on purpose. Its message never holds a full SSN. */
export class RsaEssError extends Error {
  // Each class states its name, which a minifier would change.
  override name = 'RsaEssError';

  constructor(
    readonly code: 'RSA_ESS_USAGE' | 'RSA_ESS_FILE' | 'RSA_ESS_DATA' | 'RSA_ESS_WORKER',
    message: string,
    options?: { cause?: unknown },
  ) {
    super(hideSsns(message), options);
  }
}

/** Wrong options, configuration or spec. */
export class UsageError extends RsaEssError {
  override name = 'UsageError';

  constructor(message: string) {
    super('RSA_ESS_USAGE', message);
  }
}

/** A file could not be read or written. */
export class FileError extends RsaEssError {
  override name = 'FileError';

  constructor(message: string, cause?: unknown) {
    super('RSA_ESS_FILE', message, { cause });
  }
}

const SYSTEM_REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file has reached its size limit',
  EROFS: 'the disk is read-only',
  EIO: 'the device reported an input/output error',
  ELOOP: 'its links form a loop',
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Puts a system error in plain words. `action` is a phrase such as "read pay.csv". */
export function fileError(action: string, cause: unknown): RsaEssError {
  if (cause instanceof RsaEssError) return cause;
  return new FileError(`Cannot ${action}: ${SYSTEM_REASONS[systemCode(cause) ?? ''] ?? messageOf(cause)}.`, cause);
}

export function attempt<T>(action: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError(action, error);
  }
}

/** For a step that may fail without harm. */
export function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** The same as Node's own streams give. */
export function abortError(signal: AbortSignal): Error {
  const error = new Error('The operation was aborted', { cause: signal.reason });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}
