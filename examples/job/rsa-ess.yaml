# Every name, SSN, column and group in this job is made up.
frequency: monthly
schedule: { every: month, day: last-weekday }
cra:
  columns: { ssn: 1-9, classification: 40-41, contribution: 42-50, actualUnits: 51-55, fullTimeUnits: 56-60 }
groups:
  "10": { group: TEACH, rate: 7.5 }
  "20": { group: SUPPORT, rate: 6 }
  "30": { group: GENERAL, rate: 7.5 }
defaults: { positionStatus: regular, unitType: hours, rateType: per-period }
headers: { wages: Gross Pay, reason: Pay Type }
values:
  reason: { REG: regular, OT: overtime }
