export const STYLE = `
:root { --ink: #1c2733; --soft: #55626f; --line: #d9dfe5; --wash: #f3f5f8; --blue: #23609b; color-scheme: light; }
.passed { --tone: #17693a; --tint: #e8f5ec; }
.warning { --tone: #805200; --tint: #fdf3dc; }
.error { --tone: #ad2020; --tint: #fcebea; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 68rem; margin: 0 auto; padding: 1.5rem; color: var(--ink); background: #fff; overflow-wrap: anywhere;
  font: 15px/1.45 "Segoe UI", -apple-system, Roboto, "Helvetica Neue", Arial, sans-serif; }
body > header { display: flex; flex-wrap: wrap; gap: .25rem 1.5rem; align-items: baseline; justify-content: space-between; }
h1 { margin: 0; font-size: 1.5rem; }
h2 { margin: 0; font-size: 1.15rem; }
h3 { margin: 0; font-size: 1rem; }
p { margin: .25rem 0; }
nav { display: flex; gap: 1rem; }
a, summary { color: var(--blue); cursor: pointer; }
section { margin-top: 1.75rem; }
#coverage dl { display: grid; grid-template-columns: max-content minmax(0, 1fr); gap: .25rem 1rem; margin: .5rem 0 0; }
#coverage dt { color: var(--soft); font-weight: 600; }
#coverage dd { margin: 0; }
.hint, .note, .place, footer { color: var(--soft); font-size: .875rem; }
footer { margin-top: 2rem; padding-top: .75rem; border-top: 1px solid var(--line); }
.omitted { font-weight: 600; }

#verdict { display: flex; gap: 1rem; align-items: center; margin: 1rem 0 .6rem; padding: 1rem 1.25rem;
  border: 1px solid var(--tone); border-radius: 8px; background: var(--tint); }
#verdict h2 { color: var(--tone); font-size: 1.3rem; }
.mark { flex: none; width: 2.6rem; height: 2.6rem; border: 2px solid; border-radius: 50%; color: var(--tone);
  font-size: 1.4rem; font-weight: 700; line-height: 2.35rem; text-align: center; }

.tiles { display: flex; flex-wrap: wrap; gap: .6rem; margin: .6rem 0; }
.tiles div { flex: 1 1 9.5rem; min-width: fit-content; padding: .6rem .9rem; border: 1px solid var(--line); border-radius: 8px; background: var(--wash); }
.tiles dt { color: var(--soft); font-size: .875rem; }
.tiles dd { margin: 0; font-size: 1.3rem; font-weight: 600; }
.tiles dd.hint { font-size: .8rem; font-weight: 400; }

.plot { padding: 0 1.25rem 0 3.75rem; }
svg { display: block; overflow: visible; font-size: 12px; }
svg text { fill: var(--soft); text-anchor: middle; }
svg .tick { text-anchor: end; }
svg .amount { fill: var(--ink); stroke: #fff; stroke-width: 3px; paint-order: stroke; }
.grid { stroke: var(--line); }
.zero { stroke: var(--soft); }
.increase { fill: var(--blue); }
.decrease { fill: #c4571a; }
rect:hover { fill: var(--ink); }
details { max-width: 24rem; margin-top: .5rem; font-size: .875rem; }

.scroll { margin-top: .5rem; overflow: auto; border: 1px solid var(--line); border-radius: 8px; }
@media screen { :is(.rule, details) .scroll { max-height: 30rem; } }
.scroll::-webkit-scrollbar { width: 10px; height: 10px; }
.scroll::-webkit-scrollbar-thumb { border-radius: 5px; background: #aab4bf; }
table { width: 100%; border-spacing: 0; font-size: .875rem; }
th, td { padding: .4rem .65rem; text-align: left; vertical-align: top; white-space: nowrap; }
tbody tr + tr > * { border-top: 1px solid var(--line); }
thead tr > *, tfoot tr > * { background: var(--wash); font-weight: 600; }
thead tr > * { position: sticky; top: 0; border-bottom: 1px solid var(--line); }
tfoot tr > * { border-top: 1px solid var(--soft); }
.number { font-variant-numeric: tabular-nums; text-align: right; }
.wraps { white-space: normal; overflow-wrap: normal; }

#filters { display: flex; flex-wrap: wrap; gap: .5rem 1.25rem; align-items: center; margin: .6rem 0; }
label, select { max-width: 100%; }
select { margin-left: .25rem; padding: .3rem .4rem; border: 1px solid var(--soft); border-radius: 6px; background: #fff; color: inherit; font: inherit; }
output { color: var(--soft); }
.rule { margin-top: .9rem; border: 1px solid var(--line); border-left: 4px solid var(--tone); border-radius: 8px; }
.rule header { padding: .65rem .65rem .4rem; }
.rule .scroll { margin: 0; border-width: 1px 0 0; border-radius: 0 0 8px 4px; }
.rule table { table-layout: fixed; }
.rule td { white-space: normal; }
.rule th:nth-child(1) { width: 24%; }
.rule th:nth-child(2) { width: 6.5em; }
.rule th:nth-child(3) { width: 11em; }
.place { display: block; font-size: .95em; }
.badge { padding: .1rem .55rem; border-radius: 1rem; background: var(--tint); color: var(--tone); font-size: .8rem; font-weight: 600; white-space: nowrap; }
h3 .badge { margin-left: .35rem; }

@media screen and (max-width: 44rem) {
  body { padding: 1rem .75rem; }
  h1 { font-size: 1.25rem; }
  #verdict { gap: .75rem; padding: .75rem; }
  #verdict h2, .tiles dd { font-size: 1.1rem; }
  .plot { padding: 0 .75rem 0 3.25rem; }
  .wide, :is(.rule, .cards) :is(thead, td:empty) { display: none; }
  :is(.rule, .cards) :is(table, tbody, tfoot, tr, tbody th, tfoot th, td:not(:empty)) { display: block; }
  :is(.rule, .cards) tr { padding: .5rem .65rem; }
  :is(.rule, .cards) tr + tr, .cards tfoot tr { border-top: 1px solid var(--line); }
  :is(.rule, .cards) :is(tbody, tfoot) tr > * { padding: 0; border: 0; white-space: normal; }
  .cards tfoot { background: var(--wash); }
  .cards [data-label] { text-align: right; }
  [data-label]::before { content: attr(data-label); float: left; margin-right: .5rem; color: var(--soft); font-weight: 400; }
}

@page { margin: 14mm 12mm; }
@media print {
  :root { font-size: 12px; }
  body { max-width: none; padding: 0; font-size: 1rem; }
  nav, details:not([open]) { display: none; }
  .scroll { overflow: visible; }
  svg { font-size: 10px; }
  th, td { padding: .3rem .4rem; }
  thead tr > * { position: static; }
  tfoot { display: table-row-group; }
  #batches table { font-size: .75rem; }
  #batches :is(th, td:not(.number)) { white-space: normal; overflow-wrap: normal; }
  select { padding: 0; border: 0; appearance: none; font-weight: 600; }
  tr, #verdict, #totals, .plot, .rule header { break-inside: avoid; }
  h2, h2 + p, .rule header, #filters { break-after: avoid; }
}
`;
