import type { Finding } from '../findings/finding.js';
import type { Scratch, TempFile } from '../storage/temp-file.js';

const MOST_HELD_IN_MEMORY = 4096;

/** The findings of a first attempt, held back because a second attempt would replace them. */
export class HeldFindings {
  private recent: Finding[] = [];
  private file?: TempFile;
  private readonly sizes: number[] = [];

  constructor(private readonly scratch: Scratch) {}

  add(finding: Finding): void {
    if (this.recent.push(finding) < MOST_HELD_IN_MEMORY) return;
    const bytes = (require('node:v8') as typeof import('node:v8')).serialize(this.recent);
    this.file ??= this.scratch.file();
    this.file.append(bytes);
    this.sizes.push(bytes.length);
    this.recent = [];
  }

  *groups(): Generator<Finding[]> {
    let position = 0;
    for (const size of this.sizes) {
      const bytes = Buffer.allocUnsafe(size);
      this.file?.read(bytes, position);
      position += size;
      yield (require('node:v8') as typeof import('node:v8')).deserialize(bytes);
    }
    yield this.recent;
  }
}
