import {
  accessSync,
  closeSync,
  constants,
  copyFileSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  ftruncateSync,
  linkSync,
  openSync,
  readSync,
  renameSync,
  type Stats,
  statSync,
  unlinkSync,
} from 'node:fs';
import { succeeds } from '../../values/errors.js';
import { CHUNK_BYTES } from '../../values/limits.js';
import { IS_WINDOWS } from '../identity.js';
import { removeQuietly, writeFully } from '../temp-file.js';
import type { StagedFile } from './staged-file.js';
import { syncFile } from './sync.js';

/**
 * Gives a new file an earlier one's owner, group and mode, as far as that is permitted. Returns whether it now has that
 * owner and group.
 */
function inheritAccess(descriptor: number, { uid, gid, mode }: Stats): boolean {
  if (!succeeds(() => fchownSync(descriptor, uid, gid))) succeeds(() => fchownSync(descriptor, -1, gid));
  const now = fstatSync(descriptor);
  // What was granted to one group must not go to another. Some drives have no modes to keep.
  succeeds(() => fchmodSync(descriptor, mode & (now.gid === gid ? 0o777 : 0o707)));
  return now.uid === uid && now.gid === gid;
}

function copyInto(target: number, sourcePath: string): void {
  const [source, buffer] = [openSync(sourcePath, 'r'), Buffer.allocUnsafe(CHUNK_BYTES)];
  try {
    ftruncateSync(target);
    for (let count = readSync(source, buffer); count > 0; count = readSync(source, buffer))
      writeFully(target, buffer.subarray(0, count));
  } finally {
    closeSync(source);
  }
}

/** The steps that put one staged file in its place, and the step that takes it back. */
export class Replacement {
  /** Whether the earlier file has been moved or written over. */
  hasChanged = false;
  /** Where the earlier file is kept, if it is. */
  backup?: string;
  /** A rename would cut the earlier file off from its other hard links or its owner, so the bytes go into it. */
  overwrites = false;
  private hasEarlier = false;

  constructor(readonly file: StagedFile) {}

  prepare(): Promise<void> {
    const { target } = this.file;
    return this.file.seal((descriptor) => {
      const earlier = statSync(target, { throwIfNoEntry: false });
      this.hasEarlier = earlier !== undefined;
      if (!earlier) return;
      const needsSameFile = !inheritAccess(descriptor, earlier) || earlier.nlink > 1;
      this.overwrites = needsSameFile && succeeds(() => accessSync(target, constants.R_OK | constants.W_OK));
    });
  }

  backUp(): void {
    if (!this.hasEarlier) return;
    const { target, hiddenStem } = this.file;
    const backup = `${hiddenStem}.earlier`;
    this.backup = backup;
    // Windows could not remove a link to a file that another program has open.
    if (!this.overwrites && !IS_WINDOWS && succeeds(() => linkSync(target, backup))) return;
    if (succeeds(() => accessSync(target, constants.R_OK))) {
      copyFileSync(target, backup, constants.COPYFILE_FICLONE);
    } else {
      renameSync(target, backup);
      this.hasChanged = true;
    }
  }

  async replace(): Promise<void> {
    await this.put(this.file.partial);
    this.file.isInPlace = true;
  }

  async undo(): Promise<void> {
    if (this.backup === undefined) unlinkSync(this.file.target);
    else await this.put(this.backup);
    this.hasChanged = this.file.isInPlace = false;
  }

  private async put(source: string): Promise<void> {
    if (!this.overwrites) {
      renameSync(source, this.file.target);
      this.hasChanged = true;
      return;
    }
    await syncFile(this.file.target, (descriptor) => {
      this.hasChanged = true;
      copyInto(descriptor, source);
    });
  }

  dropBackup(): void {
    if (this.backup !== undefined) removeQuietly(this.backup);
  }
}
