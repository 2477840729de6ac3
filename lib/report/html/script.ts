/** Filters the findings, at the start and on every change event. The report is complete without it. */
export const FILTER_SCRIPT = `
const chosen = (select) => (select.selectedIndex > 0 ? select.value : undefined);
function filter() {
  const form = document.getElementById('filters');
  if (!form) return;
  form.hidden = false;
  const rule = chosen(form.elements.rule);
  const employer = chosen(form.elements.employer);
  let shown = 0;
  let listed = 0;
  for (const section of document.querySelectorAll('[data-rule]')) {
    const isWanted = rule === undefined || section.dataset.rule === rule;
    const before = shown;
    for (const row of section.querySelectorAll('[data-employer]')) {
      row.hidden = !isWanted || (employer !== undefined && row.dataset.employer !== employer);
      listed++;
      if (!row.hidden) shown++;
    }
    // The findings that were left out may be this employer's, so their count stays in sight.
    section.hidden = !isWanted || (shown === before && !section.querySelector('.omitted'));
  }
  form.elements.shown.value = 'Showing ' + shown.toLocaleString('en-US') + ' of ' + listed.toLocaleString('en-US');
}
document.addEventListener('change', filter);
filter();
`;
