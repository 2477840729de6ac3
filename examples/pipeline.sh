#!/usr/bin/env bash
# Converts a gzipped CRA file from a pipe, and checks the result on its way to the file named in the argument.
#   bash examples/pipeline.sh ess.txt
set -euo pipefail

output=${1:?Name the output file.}
here=$(dirname "$0")
config=$here/job/rsa-ess.yaml
rsa-ess() { node "$here/../bin/rsa-ess.js" "$@"; }
trap 'rm -f "$output.partial"' EXIT

# A pipe has no file name, so options give the employer and the pay date.
gzip -c "$here/job/cra/TXYZ1709.txt" |
  rsa-ess convert --config "$config" --employer TXYZ --pay-date 2017-09-29 --quiet \
    --payroll <(grep -v '^EABC' "$here/job/payroll.csv") |
  tee "$output.partial" |
  rsa-ess check --config "$config"

mv "$output.partial" "$output"
