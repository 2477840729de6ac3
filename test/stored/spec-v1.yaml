# An rsa-ess spec. Use it with --spec FILE, or name it under spec in the configuration.
# Each value has a mark:
#   confirmed  read in a document of RSA, a statute or an IRS table
#   assumed    a placeholder or a guess; compare it with RSA's Employer File Format
#   user       stated by you, or read from a file of yours
# When you settle a value, set its mark to user. Whatever you delete keeps its built-in value; null removes it.

version: 1

format:
  lineEnd: { value: crlf, mark: assumed } # crlf, lf or cr
  delimiter: { value: null, mark: assumed } # such as "|"; null for fixed columns
  decimals: { value: explicit, mark: assumed } # explicit (1234.50) or implied (123450)
  pad: { value: zero, mark: assumed } # zero or space, before amounts
  align: { value: left, mark: assumed } # left or right, for text
  increase: { value: "+", mark: assumed } # the flag of an amount of zero or more
  decrease: { value: "-", mark: assumed } # the flag of a negative amount

# Columns count from 1, and a record's fields leave no gap. A field's mark is that of its columns.
# A new field has a type (amount, date, code, text, flag, sign or filler), and an input column of its name fills it.
contribution:
  formatVersion: { value: C01, mark: confirmed }
  header:
    recordType: { columns: "1", required: true, mark: confirmed } # Record Type
    formatVersion: { columns: 2-4, required: true, mark: assumed } # Format Version
    employer: { columns: 5-8, required: true, mark: assumed } # Employer Code
    payDate: { columns: 9-16, required: true, mark: assumed } # Pay Date
    frequency: { columns: 17-18, required: true, mark: assumed } # Payroll Frequency
    context: { columns: 19-20, required: true, mark: assumed } # Submission Context Type
  detail:
    recordType: { columns: "1", required: true, mark: confirmed } # Record Type
    group: { columns: 2-8, required: true, mark: assumed } # Contribution Group
    positionStatus: { columns: 9-10, required: true, mark: assumed } # Position Status
    ssn: { columns: 11-19, required: false, mark: confirmed } # SSN
    pid: { columns: 20-27, required: false, mark: assumed } # PID
    periodBegin: { columns: 28-35, required: true, mark: assumed } # Pay Period Begin Date
    periodEnd: { columns: 36-43, required: true, mark: assumed } # Pay Period End Date
    summer: { columns: "44", required: true, mark: assumed } # Summer Position
    reason: { columns: 45-46, required: true, mark: assumed } # Payment Reason
    rateOfPay: { columns: 47-56, required: true, mark: assumed } # Rate of Pay
    rateType: { columns: 57-58, required: true, mark: assumed } # Type of Rate of Pay
    wagesSign: { columns: "59", required: true, mark: assumed } # Increase / Decrease Wages
    wages: { columns: 60-69, required: true, mark: assumed } # Wages
    contributionSign: { columns: "70", required: true, mark: assumed } # Increase / Decrease Employee Contribution
    contribution: { columns: 71-80, required: true, mark: assumed } # Employee Contribution
    excessWagesSign: { columns: "81", required: true, mark: assumed } # Increase / Decrease Wages that Exceed IRS Limit
    excessWages: { columns: 82-91, required: true, mark: assumed } # Wages that Exceed IRS Limit
    unitType: { columns: 92-93, required: true, mark: assumed } # Type of Units Worked
    actualUnits: { columns: 94-99, required: true, mark: assumed } # Actual Units Worked
    fullTimeUnits: { columns: 100-105, required: true, mark: assumed } # Full-Time Units
    rsa1: { columns: 106-115, required: true, mark: assumed } # RSA-1 Contribution
  footer:
    recordType: { columns: "1", required: true, mark: confirmed } # Record Type
    employer: { columns: 2-5, required: true, mark: assumed } # Employer Code
    frequency: { columns: 6-7, required: true, mark: assumed } # Payroll Frequency

# The built-in layout stops at field 23, short of RSA's full record. Add the further fields here.
enrollment:
  formatVersion: { value: E01, mark: assumed }
  header:
    recordType: { columns: "1", required: true, mark: confirmed } # Record Type
    formatVersion: { columns: 2-4, required: true, mark: assumed } # Format Version
    employer: { columns: 5-8, required: true, mark: assumed } # Employer Code
  detail:
    recordType: { columns: "1", required: true, mark: confirmed } # Record Type
    group: { columns: 2-8, required: true, mark: assumed } # Contribution Group
    positionStatus: { columns: 9-10, required: true, mark: assumed } # Position Status
    ssn: { columns: 11-19, required: false, mark: confirmed } # SSN
    pid: { columns: 20-27, required: false, mark: assumed } # PID
    enrollmentBegin: { columns: 28-35, required: true, mark: assumed } # Enrollment Begin Date
    enrollmentEnd: { columns: 36-43, required: false, mark: assumed } # Enrollment End Date
    endReason: { columns: 44-45, required: false, mark: assumed } # Enrollment End Reason
    loaDate: { columns: 46-53, required: true, mark: assumed } # LOA Status Date
    loaStatus: { columns: 54-55, required: true, mark: assumed } # LOA Status
    scheduleDate: { columns: 56-63, required: false, mark: assumed } # Schedule Date
    unitType: { columns: 64-65, required: true, mark: assumed } # Type of Units Worked
    scheduledUnits: { columns: 66-71, required: true, mark: assumed } # Scheduled Units
    scheduledFullTimeUnits: { columns: 72-77, required: true, mark: assumed } # Scheduled Full-Time Units
    frequency: { columns: 78-79, required: true, mark: assumed } # Payroll Frequency
    monthsPaid: { columns: 80-81, required: false, mark: assumed } # Months Paid
    tier: { columns: 82-88, required: false, mark: assumed } # Tier
    annualUnits: { columns: 89-95, required: false, mark: assumed } # Annual Units
    location: { columns: 96-105, required: false, mark: assumed } # Location
    firstName: { columns: 106-135, required: true, mark: assumed } # First Name
    middleName: { columns: 136-165, required: false, mark: assumed } # Middle Name
    lastName: { columns: 166-195, required: true, mark: assumed } # Last Name
    suffix: { columns: 196-199, required: false, mark: assumed } # Suffix
  footer:
    recordType: { columns: "1", required: true, mark: confirmed } # Record Type
    employer: { columns: 2-5, required: true, mark: assumed } # Employer Code

# A code that is not listed gets a warning. Reasons named non-pensionable... bear no contribution.
codes:
  positionStatus:
    regular: { code: "01", mark: confirmed }
    seasonal: { code: "03", mark: confirmed }
    temporary: { code: "04", mark: confirmed }
    adjunct: { code: "05", mark: confirmed }
    substitute: { code: "06", mark: confirmed }
  unitType:
    days: { code: "00", mark: assumed }
    hours: { code: "02", mark: confirmed }
  loaStatus:
    none: { code: "00", mark: confirmed }
  frequency:
    weekly: { code: "01", mark: assumed }
    biweekly: { code: "02", mark: assumed }
    semimonthly: { code: "03", mark: assumed }
    monthly: { code: "04", mark: assumed }
  context:
    scheduled: { code: "01", mark: assumed }
    unscheduled: { code: "02", mark: assumed }
  reason:
    regular: { code: "00", mark: assumed }
    overtime: { code: "01", mark: assumed }
    lump-sum: { code: "02", mark: assumed }
    retroactive: { code: "03", mark: assumed }
    non-pensionable-overtime: { code: "98", mark: assumed }
    non-pensionable: { code: "99", mark: assumed }
  rateType:
    hourly: { code: "00", mark: assumed }
    daily: { code: "01", mark: assumed }
    per-period: { code: "02", mark: assumed }
    yearly: { code: "03", mark: assumed }

# Member contribution rates by pay date. This list replaces the built-in one.
rates:
  - { plan: ERS, members: "Tier 1, and local employers without Act 2011-676", percent: [5, 6], mark: confirmed }
  - { plan: ERS, members: Tier 1, percent: [7.25], from: 2011-10-01, until: 2012-09-30, mark: confirmed }
  - { plan: ERS, members: Tier 1 FLC, percent: [8.25], from: 2011-10-01, until: 2012-09-30, mark: assumed }
  - { plan: ERS, members: Tier 1, percent: [7.5, 8.5], from: 2012-10-01, mark: confirmed }
  - { plan: ERS, members: Tier 2, percent: [6, 7], from: 2013-01-01, mark: confirmed }
  - { plan: ERS, members: State police, percent: [10], mark: confirmed }
  - { plan: TRS, members: Tier 1, percent: [5, 6], until: 2011-09-30, mark: assumed }
  - { plan: TRS, members: Tier 1, percent: [7.25, 8.25], from: 2011-10-01, until: 2012-09-30, mark: assumed }
  - { plan: TRS, members: Tier 1, percent: [7.5, 8.5], from: 2012-10-01, mark: confirmed }
  - { plan: TRS, members: Tier 2, percent: [6, 7], from: 2013-01-01, until: 2021-10-31, mark: confirmed }
  - { plan: TRS, members: Tier 2, percent: [6.2, 7.2], from: 2021-10-01, mark: confirmed }
  - { plan: JRF, percent: [6], until: 2011-09-30, mark: confirmed }
  - { plan: JRF, percent: [8.25], from: 2011-10-01, until: 2012-09-30, mark: confirmed }
  - { plan: JRF, percent: [8.5], from: 2012-10-01, mark: confirmed }

# The compensation limit of section 401(a)(17), by the year in which the fiscal year ends.
irsLimits:
  "2016": { dollars: 265000, mark: assumed }
  "2017": { dollars: 265000, mark: confirmed }
  "2018": { dollars: 270000, mark: confirmed }
  "2019": { dollars: 275000, mark: assumed }
  "2020": { dollars: 280000, mark: assumed }
  "2021": { dollars: 285000, mark: assumed }
  "2022": { dollars: 290000, mark: assumed }
  "2023": { dollars: 305000, mark: assumed }
  "2024": { dollars: 330000, mark: assumed }
  "2025": { dollars: 345000, mark: assumed }
  "2026": { dollars: 350000, mark: assumed }
  "2027": { dollars: 360000, mark: assumed }

fiscalYear: { firstMonth: 10, mark: assumed }
