import { type Block, HEADER, RAW } from '../../records/block.js';
import { ENROLLMENT_KEY, NAME_FIELDS } from '../../records/fields.js';
import { orderWithinMembers } from '../../records/members.js';
import type { Scratch } from '../../storage/temp-file.js';
import { BLANK, INVALID } from '../../values/cell.js';
import { isPrintableAscii, toAscii } from '../../values/words.js';
import type { Context } from '../context.js';
import type { Money } from '../shared/batch-keys.js';
import { MemberAligner } from '../shared/member-aligner.js';
import type { References } from '../shared/references.js';
import { markSpoiled } from './batches.js';
import { closingBlock, type Lineage, type Mapper } from './contribution-mapper.js';
import { Filler } from './fill.js';
import type { EmployerRows } from './gatherer.js';
import { dropSparePids, restoreShortSsns } from './identity.js';

/** An accent typed for an apostrophe, and characters that nobody can see to remove. */
function withoutTypingSlips(text: string): string {
  return text.replaceAll('\u00b4', "'").replace(/\p{Cf}/gu, '');
}

/** Turns each employer's staff table into its Enrollment details, in member order. */
export class RosterMapper implements Mapper {
  readonly moneyIn: Money = {};
  private readonly aligner: MemberAligner;
  private readonly filler: Filler;

  constructor(
    private readonly context: Context,
    scratch: Scratch,
    private readonly references: References,
    private readonly lineage?: Lineage,
  ) {
    this.aligner = new MemberAligner(context, scratch);
    this.filler = new Filler(context);
  }

  *push({ employer, input }: EmployerRows): Generator<Block> {
    const { context, filler } = this;
    const fields = context.spec.layouts.enrollment.values.filter(({ name }) => !['employer', 'group'].includes(name));
    for (const [rows, enrollments] of this.aligner.align([
      input,
      this.references.enrollment?.rowsOf([employer]) ?? [],
    ])) {
      if (rows.length === 0) continue;
      this.lineage?.read(rows);
      rows.texts.delete(RAW);
      restoreShortSsns(context, rows, [enrollments]);
      dropSparePids(context, rows);
      filler.groupsFromClassifications(rows);
      filler.finishGroups(rows);
      filler.defaults(rows, fields);
      this.fillLeave(rows);
      this.tidyTexts(rows);
      markSpoiled(context, rows);
      this.lineage?.placed(rows);
      yield orderWithinMembers(rows, ENROLLMENT_KEY).without([HEADER]);
    }
    yield closingBlock(context, 'enrollment');
  }

  end(): Block[] {
    return [];
  }

  /** Someone never on leave has status "none" since the enrollment began. Half of a leave is left for the rules. */
  private fillLeave(rows: Block): void {
    const none = this.context.spec.code('loaStatus', 'none');
    const [dates, statuses, begins] = [rows.edit('loaDate'), rows.edit('loaStatus'), rows.cells('enrollmentBegin')];
    for (let row = 0; row < rows.length && !Number.isNaN(none); row++) {
      if (statuses[row] === BLANK && (dates[row] === BLANK || dates[row] === begins[row])) statuses[row] = none;
      if (dates[row] === BLANK && statuses[row] === none) dates[row] = begins[row] === BLANK ? INVALID : begins[row];
    }
  }

  private tidyTexts(rows: Block): void {
    for (const [name, texts] of rows.texts) {
      if (name === 'tail') continue;
      const isName = (NAME_FIELDS as readonly string[]).includes(name);
      rows.texts.set(
        name,
        texts.map((text, row) => {
          const plain = isPrintableAscii(text) ? text : toAscii(withoutTypingSlips(text)).trim();
          if (plain !== text && isPrintableAscii(plain))
            this.context.report(
              'name-transliterated',
              rows,
              row,
              `${name} has accents or other characters beyond ASCII, and is written with plain ones.`,
              name,
            );
          return isName && plain.includes('.') ? plain.replaceAll('.', '').replace(/ +/g, ' ').trim() : plain;
        }),
      );
    }
  }
}
