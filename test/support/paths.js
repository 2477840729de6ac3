// The ways to convert one file from a program. Each gives `{ text, report, heard }`, where `heard` is every finding.
// Those made of streams also give each stream's report in `reports`, and the pipeline's `error`.
const { createReadStream } = require('node:fs');
const ess = require('rsa-ess');
const { collector } = require('./run.js');
const { flow, stagesWith } = require('./streams.js');

async function throughStreams(path, streams) {
  const { text, findings, error } = await flow(createReadStream(path), ...streams);
  const reports = await Promise.all(streams.map(({ report }) => report));
  return { text, report: reports.at(-1), reports, heard: findings, error };
}

const PATHS = {
  async 'convert()'(path, options) {
    const [output, heard] = [collector(), []];
    const input = { name: path, bytes: createReadStream(path) };
    const report = await ess.convert(input, { ...options, output, onFinding: (finding) => heard.push(finding) });
    return { text: output.text(), report, heard };
  },
  createConverter: (path, options) => throughStreams(path, [ess.createConverter({ ...options, fileName: path })]),
  'five stages': (path, options) => throughStreams(path, stagesWith({ ...options, fileName: path })),
};

module.exports = { PATHS };
