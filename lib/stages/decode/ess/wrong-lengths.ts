import type { FileKind } from '../../../records/fields.js';
import { plural } from '../../../values/words.js';

/** A record of the wrong length. */
export interface WrongLength {
  line: number;
  message: string;
  employer?: number;
  fix?: string;
}

const LAYOUT_FIXES: Record<FileKind, string> = {
  contribution:
    'If RSA has accepted this file, our assumed widths are wrong: run rsa-ess spec learn FILE -o ours.yaml, then pass --spec ours.yaml.',
  enrollment:
    "If only the final spaces were trimmed, rsa-ess enroll FILE -o NEW restores them. If RSA has accepted this file, our assumed widths are wrong: run rsa-ess spec learn FILE --staff TABLE, or give RSA's layout table to rsa-ess spec import, then pass --spec.",
};
const MOST_HELD = 1000;
/** Up to this many details of different lengths are reported one by one, since they say nothing about the layout. */
const FEW_DETAILS = 3;

/** Holds back findings of wrong length until a detail fits. If none does, one finding blames the layout instead. */
export class WrongLengths {
  private held?: WrongLength[] = [];
  private firstUnheld?: WrongLength;
  private count = 0;
  private details = 0;
  private firstDetail?: { size: number; message: string };
  private sizesDiffer = false;

  constructor(
    private readonly kind: FileKind,
    /** The encoder must learn of an error before the faulty rows reach it, so the first finding is not held back. */
    private readonly isWriting: boolean,
    private readonly report: (fault: WrongLength) => void,
  ) {}

  /** No detail has fitted yet. */
  get isLayoutInDoubt(): boolean {
    return this.held !== undefined;
  }

  /** `detailSize` is absent for a header or a footer. */
  add(given: WrongLength, detailSize?: number): void {
    const fault = {
      ...given,
      fix:
        given.fix ??
        `Open the file at this line, and put each value in the columns that rsa-ess spec show lists. ${LAYOUT_FIXES[this.kind]}`,
    };
    if (!this.held) {
      this.report(fault);
      return;
    }
    if (this.isWriting && this.count === 0) this.report(fault);
    if (this.count++ < MOST_HELD) this.held.push(fault);
    else this.firstUnheld ??= fault;
    if (detailSize === undefined) return;
    this.details++;
    this.firstDetail ??= { size: detailSize, message: fault.message };
    this.sizesDiffer ||= detailSize !== this.firstDetail.size;
  }

  /** A detail fits, so the layout is right. */
  release(): void {
    const { held, firstUnheld } = this;
    if (!held) return;
    this.held = undefined;
    for (const fault of held.slice(this.isWriting ? 1 : 0)) this.report(fault);
    if (!firstUnheld) return;
    const message = `From this line to the first detail that fits, the length is wrong in ${plural(this.count - MOST_HELD, 'more record')}.`;
    this.report({ ...firstUnheld, message });
  }

  end(): void {
    const { held, firstDetail, count, details } = this;
    const areOwnFaults = count === 1 || (this.sizesDiffer && count === details && details <= FEW_DETAILS);
    if (!held || !firstDetail || areOwnFaults) {
      this.release();
      return;
    }
    this.report({
      line: held[0].line,
      message: `No detail fits the layout: ${plural(count, 'record')} have another length. ${firstDetail.message.replace('The detail', 'The first detail')}`,
      fix: LAYOUT_FIXES[this.kind],
    });
  }
}
