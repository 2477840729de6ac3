-- A small payroll database for sqlite-etl.js. Every SSN and amount is made up. Money is in cents.
CREATE TABLE employee (id INTEGER PRIMARY KEY, employer TEXT, ssn TEXT, class TEXT, salary INTEGER);
CREATE TABLE payment (
  employee INTEGER REFERENCES employee, paid_on TEXT, kind TEXT, gross INTEGER, retirement INTEGER, hours INTEGER
);

INSERT INTO employee VALUES
  (1, 'TXYZ', '421550107', '10', 425000),
  (2, 'TXYZ', '023780321', '20', 240000),
  (3, 'EABC', '418640428', '30', 335000);

INSERT INTO payment VALUES
  (1, '2017-08-31', 'REG', 425000, 31875, 160),
  (1, '2017-09-29', 'REG', 425000, 31875, 160),
  (2, '2017-09-29', 'REG', 216000, 12960, 144),
  (3, '2017-09-29', 'REG', 335000, 25125, 160),
  (3, '2017-09-29', 'OT', 25000, 1875, 8);
