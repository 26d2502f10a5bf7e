import { expect, it } from 'vitest';
import { behaves, evaluate, table } from './evaluate.js';

behaves(
  'dates compare by instant, and no time zone means UTC',
  table`
  "2002-04-02T23:00:00-04:00"^^xsd:dateTime = "2002-04-03T02:00:00-01:00"^^xsd:dateTime => true
  "1999-12-31T24:00:00"^^xsd:dateTime = "2000-01-01T00:00:00Z"^^xsd:dateTimeStamp => true
  "2000-01-01+01:00"^^xsd:date < "2000-01-01"^^xsd:date => true
  "2000-01-01"^^xsd:date = "2000-01-01T00:00:00"^^xsd:dateTime => false
  "2000-01-01"^^xsd:date < "2001-01-01T00:00:00"^^xsd:dateTime => error
  "2001-02-29"^^xsd:date < "2002-01-01"^^xsd:date => error
  "12:00:00+01:00"^^xsd:time < "11:30:00"^^xsd:time => true
  "24:00:00"^^xsd:time = "00:00:00"^^xsd:time => true
`,
);

behaves(
  'fields are those of the value’s own zone',
  table`
  NOW() => "2020-02-03T04:05:06.78Z"^^xsd:dateTime
  YEAR("2010-12-31T23:30:00-08:00"^^xsd:dateTime) => 2010
  YEAR("1999-12-31T24:00:00"^^xsd:dateTime) => 2000
  YEAR("-0044-03-15"^^xsd:date) => -44
  MONTH("0044-03-15-05:00"^^xsd:date) => 3
  DAY(NOW()) => 3
  HOURS("13:20:00+05:30"^^xsd:time) => 13
  MINUTES(NOW()) => 5
  SECONDS("2000-01-01T00:00:01.0000000001"^^xsd:dateTime) => 1.0000000001
  HOURS("2000-01-01"^^xsd:date) => error
  YEAR("2000-01-01") => error
  TIMEZONE("2000-01-01-05:30"^^xsd:date) => "-PT5H30M"^^xsd:dayTimeDuration
  TIMEZONE(NOW()) => "PT0S"^^xsd:dayTimeDuration
  TIMEZONE("2000-01-01"^^xsd:date) => error
  TZ("2000-01-01-05:30"^^xsd:date) => "-05:30"
  TZ("2000-01-01"^^xsd:date) => ""
`,
);

behaves(
  'durations compare where months and seconds agree',
  table`
  "PT24H"^^xsd:dayTimeDuration = "P1D"^^xsd:duration => true
  "P1Y"^^xsd:yearMonthDuration < "P13M"^^xsd:yearMonthDuration => true
  "-PT0.5S"^^xsd:duration < "P0M"^^xsd:duration => true
  "P1M"^^xsd:duration = "P30D"^^xsd:duration => false
  "P1M"^^xsd:duration < "P30D"^^xsd:duration => error
  "P1M"^^xsd:dayTimeDuration < "P2M"^^xsd:duration => error
  "P1DT"^^xsd:duration < "P2D"^^xsd:duration => error
`,
);

behaves(
  'dates, times and durations add and subtract',
  table`
  "2000-01-31"^^xsd:date + "P1M"^^xsd:yearMonthDuration => "2000-02-29"^^xsd:date
  "2000-03-01"^^xsd:date - "PT1S"^^xsd:dayTimeDuration => "2000-02-29"^^xsd:date
  "2000-01-01T00:00:00+02:00"^^xsd:dateTime - "PT0.25S"^^xsd:duration => "1999-12-31T23:59:59.75+02:00"^^xsd:dateTime
  "PT2H"^^xsd:dayTimeDuration + "23:00:00"^^xsd:time => "01:00:00"^^xsd:time
  "2000-01-02T01:00:00.5Z"^^xsd:dateTime - "2000-01-01T00:00:00-00:30"^^xsd:dateTime => "P1DT30M0.5S"^^xsd:dayTimeDuration
  "2000-01-01"^^xsd:date - "2001-01-01"^^xsd:date => "-P366D"^^xsd:dayTimeDuration
  "P11M"^^xsd:yearMonthDuration + "P2M"^^xsd:yearMonthDuration => "P1Y1M"^^xsd:yearMonthDuration
  "P1M"^^xsd:yearMonthDuration + "P1D"^^xsd:dayTimeDuration => "P1M1D"^^xsd:duration
  -"PT90S"^^xsd:dayTimeDuration => "-PT1M30S"^^xsd:dayTimeDuration
  "P1M"^^xsd:duration - "P1D"^^xsd:duration => error
  "2000-01-01"^^xsd:date + 1 => error
`,
);

behaves(
  'a date has its value whatever its year',
  table`
  "-66000000-01-01T00:00:00Z"^^xsd:dateTime < "-0447-01-01T00:00:00Z"^^xsd:dateTime => true
  "999999-01-01"^^xsd:date > "2002-01-01"^^xsd:date => true
  "-13798000000-01-01T00:00:00Z"^^xsd:dateTime < "-13798000000-01-01T00:00:00.001Z"^^xsd:dateTime => true
  "-13798000001-12-31T23:00:00-01:00"^^xsd:dateTime = "-13798000000-01-01T00:00:00"^^xsd:dateTime => true
  "1000100-02-29"^^xsd:date < "2002-01-01"^^xsd:date => error
  YEAR("-13798000000-01-01T00:00:00Z"^^xsd:dateTime) => -13798000000
  YEAR("99999999999999999999-12-31T24:00:00"^^xsd:dateTime) => 100000000000000000000
  YEAR("275760-09-13T10:00:00+14:00"^^xsd:dateTime) => 275760
  DAY("-66000000-02-29"^^xsd:date) => 29
  "2000-01-01"^^xsd:date + "P999999Y"^^xsd:duration => "1001999-01-01"^^xsd:date
  "2000-01-01"^^xsd:date + "P14609700000000000000000000D"^^xsd:duration => "40000000000000000002000-01-01"^^xsd:date
  "-66000000-03-31"^^xsd:date - "P1M"^^xsd:yearMonthDuration => "-66000000-02-29"^^xsd:date
  "0000-01-01T00:00:00"^^xsd:dateTime - "PT0.5S"^^xsd:duration => "-0001-12-31T23:59:59.5"^^xsd:dateTime
  "2000-01-01"^^xsd:date - "-66000000-01-01"^^xsd:date => "P24106735485D"^^xsd:dayTimeDuration
`,
);

it('gives no value to a year of more than 200 digits, and makes none', () => {
  const last = (digits) => `"${'9'.repeat(digits)}-12-31"^^xsd:date`;
  expect(evaluate(`YEAR(${last(200)})`).text).toBe('9'.repeat(200));
  expect(evaluate(`YEAR(${last(201)})`)).toBeUndefined();
  expect(evaluate(`${last(200)} + "P1D"^^xsd:duration`)).toBeUndefined();
});

behaves(
  'every digit of the seconds counts',
  table`
  "2024-12-31T23:59:59.9999999Z"^^xsd:dateTime < "2025-01-01T00:00:00Z"^^xsd:dateTime => true
  "2024-01-01T00:00:00.00000002Z"^^xsd:dateTime > "2024-01-01T00:00:00.000000011Z"^^xsd:dateTime => true
  "2024-01-01T01:00:00.00010+01:00"^^xsd:dateTime = "2024-01-01T00:00:00.0001Z"^^xsd:dateTime => true
  "12:00:00.0001"^^xsd:time > "12:00:00"^^xsd:time => true
`,
);

behaves(
  'years, months and days compare within their datatype, and have their own fields',
  table`
  "1950"^^xsd:gYear >= "1936"^^xsd:gYear => true
  "-0447"^^xsd:gYear < "-0044"^^xsd:gYear => true
  "10000"^^xsd:gYear > "9999"^^xsd:gYear => true
  "1950Z"^^xsd:gYear = "1950+00:00"^^xsd:gYear => true
  "1950"^^xsd:gYear != "1951"^^xsd:gYear => true
  "1950-06"^^xsd:gYearMonth < "1950-11"^^xsd:gYearMonth => true
  "--02-29"^^xsd:gMonthDay < "--03-01"^^xsd:gMonthDay => true
  "--02"^^xsd:gMonth < "--10"^^xsd:gMonth => true
  "---31"^^xsd:gDay > "---04"^^xsd:gDay => true
  "1950"^^xsd:gYear < "1960-01-01"^^xsd:date => error
  "1950"^^xsd:gYear < 1960 => error
  "195"^^xsd:gYear < "1960"^^xsd:gYear => error
  "--02-30"^^xsd:gMonthDay < "--03-01"^^xsd:gMonthDay => error
  "1-02"^^xsd:gMonth < "--03"^^xsd:gMonth => error
  YEAR("1950"^^xsd:gYear) => 1950
  YEAR("-66000000-05:00"^^xsd:gYear) => -66000000
  MONTH("1950-06-05:00"^^xsd:gYearMonth) => 6
  DAY("--02-29"^^xsd:gMonthDay) => 29
  TZ("1950-05:00"^^xsd:gYear) => "-05:00"
  TIMEZONE("1950-06Z"^^xsd:gYearMonth) => "PT0S"^^xsd:dayTimeDuration
  MONTH("1950"^^xsd:gYear) => error
  DAY("1950-06"^^xsd:gYearMonth) => error
  YEAR("--06"^^xsd:gMonth) => error
  "1950"^^xsd:gYear + "P1Y"^^xsd:yearMonthDuration => error
`,
);
