/** What the checking page needs beyond the style of the report. */
export const PAGE_STYLE = `
h1 { font-size: 1.75rem; }
.lead { max-width: 50rem; margin: .4rem 0 .8rem; font-size: 1.05rem; }
#privacy { padding: .5rem .8rem; border-radius: 8px; background: #e8f5ec; font-size: .9rem; }
#privacy b { color: #17693a; }
code { font: .95em/1.3 Consolas, "Liberation Mono", Menlo, monospace; white-space: pre-wrap; }

button { padding: .45rem 1rem; border: 1px solid var(--blue); border-radius: 6px; background: #fff; color: var(--blue);
  font: inherit; font-weight: 600; cursor: pointer; }
button:hover { background: #e9f1f9; }
button.primary { background: var(--blue); color: #fff; }
button.primary:hover { background: #1a4a78; }
button.link { padding: 0; border: 0; background: none; font-weight: 400; text-decoration: underline; white-space: nowrap; }
:focus-visible { outline: 3px solid #0b57d0; outline-offset: 2px; }
button.link:focus-visible { outline-width: 2px; outline-offset: 0; }
#result:focus { outline: none; }
.buttons { display: flex; flex-wrap: wrap; gap: .6rem; align-items: center; }

.drop { display: flex; flex-direction: column; padding: .75rem .9rem; border: 1px dashed #8794a1; border-radius: 8px; }
.drop.over { border-color: var(--blue); border-style: solid; background: #dcebfa !important; }
[data-place=inputs] { margin-top: 1rem; padding: 1.25rem 1rem 1rem; border: 2px dashed var(--blue); background: #f4f8fc; text-align: center; }
[data-place=inputs] .buttons { justify-content: center; margin: .6rem 0 .3rem; }
[data-place=inputs] .files { width: 100%; max-width: 32rem; margin-inline: auto; }
#places > h2 { margin: 1.1rem 0 .5rem; font-size: 1rem; }
#optional { display: grid; grid-template-columns: repeat(auto-fill, minmax(14.5rem, 1fr)); gap: .6rem; font-size: .875rem; }
#optional h3 { font-size: .875rem; }
#optional .purpose { color: var(--soft); }
#optional .buttons { margin-top: auto; padding-top: .35rem; }
#optional .buttons button { padding: .25rem .7rem; }
.files { margin: 0; padding: 0; list-style: none; text-align: left; }
.files li:not(.hint) { display: flex; flex-wrap: wrap; gap: 0 .6rem; align-items: baseline; margin: .25rem 0; padding: .3rem .6rem;
  border: 1px solid var(--line); border-radius: 6px; background: #fff; }
.files .name { flex: auto; font-weight: 600; }
.files .hint { font-size: .8rem; font-weight: 400; }
.files .name .hint { white-space: nowrap; }

#working { position: sticky; bottom: .5rem; display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center; margin-top: 1rem;
  padding: .6rem .9rem; border: 1px solid var(--blue); border-radius: 8px; background: #fff; box-shadow: 0 2px 14px #0004; }
#working progress { flex: 1 1 12rem; height: 1.25rem; accent-color: var(--blue); }
#working span { min-width: 11rem; }
#status { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }
#result:not(:empty) { margin-top: 1.5rem; padding-top: .5rem; border-top: 1px solid var(--line); }
.box { margin: .75rem 0; padding: .9rem 1.1rem; border: 1px solid var(--tone); border-radius: 8px; background: var(--tint); }
.box h2 { color: var(--tone); }
.box p { max-width: 52rem; margin: .4rem 0; }
.box button { margin-top: .3rem; }
.toolbar { display: flex; flex-wrap: wrap; gap: .6rem 1.5rem; align-items: center; justify-content: space-between; margin-top: .75rem; }
.toolbar nav { flex-wrap: wrap; }
.about-commands { margin-top: 1.25rem; }
.rule tbody tr:hover { background: var(--wash); }
button.show-all { margin: .4rem .65rem; font-size: .875rem; text-align: left; white-space: normal; }
@media screen { #result tr.later { display: none; } }
#about { margin-top: 1.5rem; }
#about details { max-width: none; }
#about pre { font-size: .75rem; white-space: pre-wrap; }

dialog { width: 50rem; max-width: calc(100vw - 1rem); max-height: calc(100dvh - 2rem); padding: 0; border: 0; border-radius: 10px;
  color: inherit; box-shadow: 0 10px 40px #0005; }
dialog::backdrop { background: #1c273399; }
#close { position: absolute; top: .7rem; right: .9rem; padding: .25rem .8rem; }
#record-body > div { display: flex; flex-direction: column; max-height: calc(100dvh - 2rem); }
.finding { padding: .9rem 1.1rem .7rem; border-bottom: 1px solid var(--line); }
.finding h2 { margin: 0 5.5rem .4rem 0; }
.finding .badge { vertical-align: middle; }
.fields { min-height: 12rem; padding: 0 1.1rem 1rem; overflow: auto; outline-offset: -3px; }
.fields h3 { margin: .8rem 0 .4rem; }
.fields :is(th, td) { padding: .2rem .6rem; white-space: normal; }
.fields tbody th { font-weight: 400; }
.fields .columns { color: var(--soft); white-space: nowrap; }
.fields thead .columns { color: inherit; }
.fields .faulty > * { background: var(--tint); font-weight: 700; }
.fields .faulty > th { box-shadow: inset 4px 0 var(--tone); }
.faulty .badge { background: var(--tone); color: #fff; }
.spaces { background: radial-gradient(circle, #8794a1 1px, transparent 1.5px) 0 50% / 1ch 1em repeat-x; white-space: break-spaces; }

@media screen and (max-width: 44rem) {
  h1 { font-size: 1.4rem; }
  .lead { font-size: 1rem; }
  .finding { padding-inline: .7rem; font-size: .875rem; }
  .fields { padding-inline: .4rem; }
  .fields table { font-size: .8rem; }
  .fields :is(th, td) { padding-inline: .35rem; overflow-wrap: break-word; }
  .fields td code { display: block; min-width: 10.2ch; overflow-wrap: anywhere; }
  .fields thead .columns { padding-inline: .2rem 0; font-size: .7rem; vertical-align: middle; }
  .fields tbody th { overflow-wrap: anywhere; }
  .fields .badge { padding-inline: .4rem; font-size: .7rem; white-space: normal; }
  .finding h2 { font-size: 1rem; }
}

@media print {
  #intake, #working, #about, .toolbar, .about-commands, dialog, dialog::backdrop, button { display: none !important; }
  #result:not(:empty) { margin: 0; padding: 0; border: 0; }
  .box { break-inside: avoid; }
}
`;
