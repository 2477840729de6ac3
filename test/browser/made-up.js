// Reports of made-up payrolls, for the browser test and the picture in the docs.
const { check } = require('rsa-ess');
const { batch, detail, essFile } = require('../support/ess.js');
const { named } = require('../support/run.js');

const essDate = (date) => date.toISOString().replace(/^(\d{4})-(\d\d)-(\d\d).*/, '$2$3$1');
const ssnOf = (index) => String(421550107 + index * 1373);
const paid = (wages) => ({ wages, contribution: wages * 0.075 });

/** One batch for each of `count` pay dates. `wagesOf` gives the wages of each by its index. */
function reportOfDates(count, wagesOf = (index) => 4000 + 400 * (index % 7)) {
  const batches = Array.from({ length: count }, (_, index) =>
    batch([detail({ ssn: ssnOf(index), ...paid(wagesOf(index)) })], {
      payDate: essDate(new Date(Date.UTC(2017, 0, 3 + index * Math.ceil(360 / count)))),
    }),
  );
  return check(named('ess.txt', essFile(...batches)));
}

/** A year of a school system and a month of a town, with two errors and three warnings. */
function reportOfYear(options) {
  const faults = new Map([
    ['2 7', { ssn: '666120934' }],
    ['4 3', { contribution: 30 }],
    ['8 11', { contribution: 612 }],
  ]);
  const months = [40, 40, 41, 41, 42, 29, 24, 38, 44, 44, 45, 47].map((staff, month) => {
    const [begin, end] = [Date.UTC(2017, month, 1), Date.UTC(2017, month + 1, 0)].map((day) => essDate(new Date(day)));
    const details = Array.from({ length: staff }, (_, index) =>
      detail({
        ssn: ssnOf(index),
        begin,
        end,
        ...paid(3200 + 40 * index),
        rsa1: index % 5 ? 0 : 50,
        ...faults.get(`${month} ${index}`),
      }),
    );
    return batch(details, { payDate: end });
  });
  const town = batch([detail({ summer: '1' }), detail({ ssn: ssnOf(1), contribution: 30 })], {
    employer: 'EABC',
    payDate: '09302017',
  });
  return check([named('schools-2017.txt', essFile(...months)), named('town-september.txt', town)], options);
}

module.exports = { reportOfDates, reportOfYear };
