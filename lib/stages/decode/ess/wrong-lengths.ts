import type { FileKind } from '../../../records/fields.js';
import { plural } from '../../../values/words.js';

/** A record of the wrong length. */
export interface Misfit {
  line: number;
  message: string;
  employer?: number;
  fix?: string;
}

const LAYOUT_FIXES: Record<FileKind, string> = {
  contribution:
    'If RSA has accepted this file, our assumed widths are wrong: run rsa-ess spec learn FILE -o ours.yaml, then pass --spec ours.yaml.',
  enrollment:
    "If only the final spaces were trimmed, rsa-ess enroll FILE -o NEW restores them. If RSA has accepted this file, our assumed widths are wrong: give RSA's layout table to rsa-ess spec import (spec learn reads only Contribution files), then pass --spec.",
};
const MOST_HELD = 1000;
/** So few details of different lengths are faults of their own, and say nothing of the layout. */
const FEW_DETAILS = 3;

/** Holds faults of length until a detail fits: if none does, the layout is at fault and not each line. */
export class Misfits {
  private held?: Misfit[] = [];
  private firstUnheld?: Misfit;
  private count = 0;
  private details = 0;
  private firstDetail?: { size: number; message: string };
  private sizesDiffer = false;

  constructor(
    private readonly kind: FileKind,
    /** A writer must hear of an error before the faulty rows reach it, so the first fault is not held. */
    private readonly isWriting: boolean,
    private readonly report: (misfit: Misfit) => void,
  ) {}

  /** No detail has fitted yet. */
  get isLayoutInDoubt(): boolean {
    return this.held !== undefined;
  }

  /** `detailSize` is absent for a header or a footer. */
  add(given: Misfit, detailSize?: number): void {
    const misfit = { ...given, fix: given.fix ?? `Correct the line. ${LAYOUT_FIXES[this.kind]}` };
    if (!this.held) {
      this.report(misfit);
      return;
    }
    if (this.isWriting && this.count === 0) this.report(misfit);
    if (this.count++ < MOST_HELD) this.held.push(misfit);
    else this.firstUnheld ??= misfit;
    if (detailSize === undefined) return;
    this.details++;
    this.firstDetail ??= { size: detailSize, message: misfit.message };
    this.sizesDiffer ||= detailSize !== this.firstDetail.size;
  }

  /** A detail fits, so the layout is right. */
  release(): void {
    const { held, firstUnheld } = this;
    if (!held) return;
    this.held = undefined;
    for (const misfit of held.slice(this.isWriting ? 1 : 0)) this.report(misfit);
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
