// Writes docs/rules.md from the rule catalogue. Run it after a build.
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { rules } = require('rsa-ess');

const PAGE = join(__dirname, '..', 'docs', 'rules.md');

const INTRODUCTION = `# Rules

<!-- Made from lib/findings/catalogue.ts by node scripts/rules-page.js. Edit the catalogue, not this page. -->

\`check\`, \`convert\` and \`enroll\` share these rules, and \`rsa-ess rules [ID]\` prints them.
The configuration can [change a severity](checking.md#severities). A rule marked \\* is always an error
for a command that writes an ESS file, because writing on would lose or invent data.
`;

/**
 * Sets commands and options as code.
 * @param {string} text
 */
const withCode = (text) =>
  text.replace(/rsa-ess (?:spec learn|[a-z]{4,}\b)(?: (?:[A-Z]+\b|-o))*|--[a-z-]+(?: FILE)?/g, '`$&`');

/**
 * Aligned as the formatter would leave it.
 * @param {string[]} titles
 * @param {string[][]} rows
 */
function tableOf(titles, rows) {
  const widths = titles.map((title, column) => Math.max(title.length, ...rows.map((cells) => cells[column].length)));
  /** @param {string[]} cells */
  const lineOf = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |\n`;
  return [titles, widths.map((width) => '-'.repeat(width)), ...rows].map(lineOf).join('');
}

function rulesPage() {
  const sections = [...new Set(rules.map(({ area }) => area))].map((title) => {
    const rows = rules
      .filter(({ area }) => area === title)
      .map(({ id, severity, blocksWriting, checks, source, fix }) => [
        `\`${id}\``,
        blocksWriting ? `${severity}\\*` : severity,
        ...[checks, source, fix].map(withCode),
      ]);
    return `## ${title}\n\n${tableOf(['Rule', 'Severity', 'Checks', 'Source', 'Fix'], rows)}`;
  });
  return [INTRODUCTION, ...sections].join('\n');
}

if (require.main === module) writeFileSync(PAGE, rulesPage());

module.exports = { PAGE, rulesPage };
