import { createHash } from 'node:crypto';
import type { Report } from '../report.js';
import { verdictOf } from '../wording.js';
import { reportBody } from './body.js';
import { html, Markup } from './markup.js';
import { FILTER_SCRIPT } from './script.js';
import { STYLE } from './style.js';

const TITLES = new Map([
  ['check', 'ESS file check'],
  ['convert', 'Conversion to an ESS Contribution file'],
  ['enroll', 'Conversion to an ESS Enrollment file'],
]);

interface DocumentParts {
  title: string;
  body: Markup;
  /** These come after the report's own. */
  style?: string;
  script?: string;
  /** Further directives of the content security policy. */
  policy?: string[];
}

/** A page that needs no other file. The browser loads nothing and runs only these scripts, whatever the page holds. */
export function htmlDocument({ title, body, style = '', script, policy = [] }: DocumentParts): string {
  const scripts = script === undefined ? [FILTER_SCRIPT] : [FILTER_SCRIPT, script];
  const hashes = scripts.map((each) => `'sha256-${createHash('sha256').update(each).digest('base64')}'`);
  const directives = ["default-src 'none'", "style-src 'unsafe-inline'", `script-src ${hashes.join(' ')}`];
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup([...directives, "form-action 'none'", ...policy].join('; '))}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(STYLE + style)}</style>
</head>
<body>
${body}
${scripts.map((each) => html`<script>${new Markup(each)}</script>`)}
</body>
</html>
`.text;
}

export function htmlReport(report: Report): string {
  const title = TITLES.get(report.command) ?? `Report of rsa-ess ${report.command}`;
  const { nav, main, footer } = reportBody(report);
  const body = html`<header><h1>${title}</h1>${nav}</header>
<main>
${main}
</main>
${footer}`;
  return htmlDocument({ title: `${title}. ${verdictOf(report)}`, body });
}
