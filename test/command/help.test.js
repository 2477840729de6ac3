const t = require('tap');
const { version } = require('rsa-ess/package.json');
const { job } = require('../support/run.js');

const { run } = job(t);

t.test('--version', async (t) => {
  t.match(run('--version'), { status: 0, stdout: `${version}\n` });
});

t.test('no command is wrong usage', async (t) => {
  t.match(run([]), { status: 2, stderr: /Usage: rsa-ess/ });
});

t.test("every command's help has examples, whose options it lists", async (t) => {
  const pending = [[]];
  for (const words of pending) {
    const { status, stdout } = run([...words, '--help']);
    const [usage, examples = ''] = stdout.split('Examples:');
    t.equal(status, 0);
    t.match(examples, ['rsa-ess', ...words].join(' '));
    const inner = [...(usage.split('Commands:')[1] ?? '').matchAll(/^ {2}(?!help)(\w+)/gm)];
    pending.push(...inner.map(([, name]) => [...words, name]));
    const own = examples
      .split('\n')
      .filter((line) => line.includes(`rsa-ess ${words.join(' ')}`))
      .map((line) => line.split('|')[0]);
    for (const flag of inner.length > 0 ? [] : (own.join(' ').match(/(?<= )--?[a-z][\w-]*/g) ?? []))
      t.match(usage, flag);
  }
  t.ok(pending.some(([name]) => name === 'convert'));
});
