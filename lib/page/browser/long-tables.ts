// Laying out thousands of rows would freeze the page, so a long table shows its first rows until all are asked for.
// The others are hidden only on the screen, and are printed.
import { withThousands } from '../../values/cents.js';

const ROWS_AT_FIRST = 50;

function shorten(box: HTMLElement): void {
  const rows = box.querySelectorAll('tbody tr:not([hidden])');
  const most = box.dataset.isWhole ? rows.length : ROWS_AT_FIRST;
  for (const [index, row] of rows.entries()) row.classList.toggle('later', index >= most);
  if (box.nextElementSibling?.matches('.show-all')) box.nextElementSibling.remove();
  if (rows.length <= most) return;
  const button = Object.assign(document.createElement('button'), { type: 'button', className: 'link show-all' });
  button.textContent = `These are the first ${ROWS_AT_FIRST} rows. Show all ${withThousands(rows.length)}`;
  button.addEventListener('click', () => {
    box.dataset.isWhole = 'true';
    shorten(box);
    box.focus();
  });
  box.after(button);
}

/** Call it again after the filters have hidden or shown rows. */
export function shortenLongTables(result: HTMLElement): void {
  for (const box of result.querySelectorAll<HTMLElement>('.scroll')) shorten(box);
}
