# A partial version-1 spec with the short forms. It must open in every later release, so never edit it.
version: 1
format: { lineEnd: lf, decimals: implied, increase: I, decrease: D }
contribution:
  detail:
    pid: { width: 10 }
    rsa1: null
    rsa1PreTax: { width: 7, type: amount, default: 0 }
    rsa1PostTax: { width: 7, type: amount, title: Roth, default: 0, pad: space }
codes:
  frequency: { monthly: 12 }
  reason: { lump-sum: null }
rates:
  - { plan: TRS, percent: [7.5], from: 2012-10-01 }
irsLimits: { 2028: 370000 }
fiscalYear: { firstMonth: 7 }
