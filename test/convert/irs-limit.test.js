const t = require('tap');
const { converts, rows } = require('../support/cases.js');
const { batch, detail, essFile } = require('../support/ess.js');

const one = (values, header) => batch([detail(values)], header);
const august = (values, header) =>
  one({ begin: '08012017', end: '08312017', ...values }, { payDate: '08312017', ...header });
const history = (values, header) => ({ history: { 'august.txt': august(values, header) } });
const CROSSING = one({ wages: 1000, excess: 3000 });

converts(
  t,
  'the total runs in output order',
  rows({}, { payDate: '2017-08-31', wages: 264000 }),
  {},
  essFile(august({ wages: 264000 }), CROSSING),
);
converts(t, 'it starts from the history, and the contribution stays', rows({}), history({ wages: 264000 }), CROSSING);
converts(t, 'reaching the limit is no excess', rows({}), history({ wages: 261000 }), batch());
converts(t, 'ytdWages overrides the history', rows({ ytdWages: 264000 }), history({ wages: 10 }), CROSSING);
converts(t, 'each employer has its own total', rows({}), history({ wages: 264000 }, { employer: 'EABC' }), batch());
converts(
  t,
  'each fiscal year has its own',
  rows({ payDate: '2017-10-31' }),
  history({ wages: 264000 }),
  one({ begin: '10012017', end: '10312017' }, { payDate: '10312017' }),
);
converts(
  t,
  'a decrease comes off the excess first',
  rows({ wages: -4000, contribution: -75 }),
  history({ wages: 265000, excess: 3000 }),
  one({ wages: -1000, excess: -3000, contribution: -75 }),
);
for (const reason of ['98', '99']) {
  converts(t, `reason ${reason} is not split`, rows({ reason, ytdWages: 264000 }), {}, one({ reason }));
  converts(t, `reason ${reason} does not count`, rows({}), history({ reason, wages: 264000 }), batch());
}
converts(t, 'an exempt member stays out', rows({ ytdWages: 264000, irsExempt: 1 }), {}, batch());
converts(t, 'a given excess is kept', rows({ excessWages: 7 }), {}, one({ excess: 7 }));
converts(t, 'a contribution on excess alone', rows({ ytdWages: 265000 }), {}, ['contribution-on-excess@2']);
converts(
  t,
  'a year past the table',
  rows({ payDate: '2040-08-31' }),
  {},
  one({ begin: '08012040', end: '08312040' }, { payDate: '08312040' }),
);
converts(t, 'and past the last known limit', rows({ payDate: '2040-08-31', ytdWages: 359000 }), {}, ['irs-limit@2']);
