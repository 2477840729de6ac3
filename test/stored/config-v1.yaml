# A version-1 configuration with every key. It must open in every later release, so never edit it.
version: 1
spec: spec-v1-partial.yaml
plan: TRS
frequency: monthly
schedule:
  - { every: month, day: last-weekday, from: 2017-01-01, until: 2030-12-31 }
  - { every: month, day: 5, weekend: before, period: 16-last, monthsBehind: 1, frequency: semimonthly }
  - { every: 14 days, payDate: 2017-01-13, begin: 2016-12-25, end: 2017-01-07 }
  - { payDate: 2017-12-22, begin: 2017-12-01, end: 2017-12-31 }
cra:
  fileName: "{yymm}-{unit}.txt"
  recordLength: 60
  columns: { ssn: 1-9, classification: 40-41, contribution: 42-50, actualUnits: 51-55, fullTimeUnits: 56-60 }
groups:
  "10": { group: TEACH, rate: [7.5, 6] }
  20: SUPPORT
  "30": { group: "" }
defaults: { positionStatus: 01, unitType: hours, rateType: per-period }
headers: { wages: Gross Pay }
values:
  reason: { OT: overtime }
rules: { contribution-rate: error }
rateTolerance: 0.02
irsExempt: exempt-v1.txt
employers:
  EABC: { frequency: biweekly }
