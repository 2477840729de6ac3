// The ways to convert one file from a program. Each gives `{ text, report, heard }`, where `heard` is every finding.
const { createReadStream } = require('node:fs');
const ess = require('rsa-ess');
const { collector } = require('./run.js');
const { flow } = require('./streams.js');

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
  'five stages': (path, options) =>
    throughStreams(path, [
      ess.splitLines({ ...options, fileName: path }),
      ess.decodeRecords(),
      ess.mapCra(),
      ess.checkRules(),
      ess.encodeEss(),
    ]),
};

module.exports = { PATHS };
