interface TableColumn {
  title: string;
  isNumber?: boolean;
}

const PAGE_ROWS = 1000;

/** Lines rows up under titles, a page at a time, so that any number fit in memory. A page omits its empty columns. */
export class TextTable {
  private rows: string[][] = [];
  private text = '';

  constructor(private readonly columns: readonly TableColumn[]) {}

  add(row: string[]): void {
    if (this.rows.length === PAGE_ROWS) this.endPage('\n');
    this.rows.push(row);
  }

  /** The pages that are complete. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text;
  }

  end(): string {
    this.endPage('');
    return this.take();
  }

  private endPage(after: string): void {
    const { columns, rows } = this;
    if (rows.length === 0) return;
    const used = columns
      .map((column, index) => ({ ...column, index, width: Math.max(...rows.map((row) => row[index].length)) }))
      .filter(({ width }) => width > 0);
    for (const row of [columns.map(({ title }) => title), ...rows]) {
      const cells = used.map(({ title, isNumber, index, width }) =>
        row[index][isNumber ? 'padStart' : 'padEnd'](Math.max(width, title.length)),
      );
      this.text += `${cells.join('  ').trimEnd()}\n`;
    }
    this.text += after;
    this.rows = [];
  }
}
