// Writes docs/rules.md from the rule catalogue. Run it after a build.
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { rules } = require('rsa-ess');

const PAGE = join(__dirname, '..', 'docs', 'rules.md');

const INTRODUCTION = `# Rules

<!-- Made from lib/findings/catalogue.ts by node scripts/rules-page.js. Edit the catalogue, not this page. -->

Each finding names the rule that found it. This page says what every rule expects, how to fix a finding, and where the
rule comes from. \`check\`, \`convert\` and \`enroll\` share the rules, and \`rsa-ess rules ID\` prints any one of them.

An error fails the run, and a warning does not. The configuration can [change a severity](checking.md#severities). The
exceptions are marked "always an error when writing", because a file written despite them would lose or invent data.
`;

/**
 * Sets commands and options as code.
 * @param {string} text
 */
const withCode = (text) =>
  text.replace(
    /rsa-ess (?:spec learn|[a-z]{4,}\b)(?: (?:[A-Z]+\b|-o))*|--[a-z-]+(?: (?:FILE|FOLDER|ebcdic|[\d-]{10}))?/g,
    '`$&`',
  );

/** @param {import('rsa-ess').Rule} rule */
function sectionOf({ id, severity, blocksWriting, checks, source, fix }) {
  return `### ${id}

${withCode(checks)}

- **Severity:** ${blocksWriting ? 'always an error when writing' : severity}
- **Fix:** ${withCode(fix)}
- **Source:** ${source}
`;
}

function rulesPage() {
  const areas = [...new Set(rules.map(({ area }) => area))];
  const sections = areas.flatMap((title) => [
    `## ${title}\n`,
    ...rules.filter(({ area }) => area === title).map(sectionOf),
  ]);
  return [INTRODUCTION, ...sections].join('\n');
}

if (require.main === module) writeFileSync(PAGE, rulesPage());

module.exports = { PAGE, rulesPage };
