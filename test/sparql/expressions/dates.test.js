import { behaves, table } from './evaluate.js';

behaves(
  'dates compare by instant, and no time zone means UTC',
  table`
  "2002-04-02T23:00:00-04:00"^^xsd:dateTime = "2002-04-03T02:00:00-01:00"^^xsd:dateTime => true
  "1999-12-31T24:00:00"^^xsd:dateTime = "2000-01-01T00:00:00Z"^^xsd:dateTimeStamp => true
  "2000-01-01+01:00"^^xsd:date < "2000-01-01"^^xsd:date => true
  "2000-01-01"^^xsd:date = "2000-01-01T00:00:00"^^xsd:dateTime => false
  "2000-01-01"^^xsd:date < "2001-01-01T00:00:00"^^xsd:dateTime => error
  "2001-02-29"^^xsd:date < "2002-01-01"^^xsd:date => error
  "999999-01-01"^^xsd:date > "2002-01-01"^^xsd:date => error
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
  YEAR("275760-09-13T10:00:00+14:00"^^xsd:dateTime) => error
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
  "2000-01-01"^^xsd:date + "P999999Y"^^xsd:duration => error
  "2000-01-01"^^xsd:date + "P99999999999999999999D"^^xsd:duration => error
  "275760-09-13T10:00:00+14:00"^^xsd:dateTime - NOW() => error
  "2000-01-01"^^xsd:date + 1 => error
`,
);
