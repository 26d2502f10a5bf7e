import { behaves, table } from './evaluate.js';

behaves(
  'a string is read in the syntax of the target type',
  table`
  xsd:integer(" +013\n") => 13
  xsd:integer("1.5") => error
  xsd:integer("1 3") => error
  xsd:integer("1"@en) => error
  xsd:decimal("+33.3300") => 33.33
  xsd:decimal("1E0") => error
  xsd:double("-10.2E3") => "-10200"^^xsd:double
  xsd:float("INF") => "INF"^^xsd:float
  xsd:double("Infinity") => error
  xsd:boolean("1") => true
  xsd:boolean("yes") => error
  xsd:dateTime("2002-10-10T17:00:00.50+00:00") => "2002-10-10T17:00:00.5Z"^^xsd:dateTime
  xsd:date("2002-02-30") => error
  xsd:duration("PT36H") => "P1DT12H"^^xsd:duration
`,
);

behaves(
  'numbers and booleans convert to each other',
  table`
  xsd:integer(-7.875) => -7
  xsd:integer(-0.5e0) => 0
  xsd:integer(1e21) => 1000000000000000000000
  xsd:integer("NaN"^^xsd:double) => error
  xsd:integer(true) => 1
  xsd:decimal(1.5e-7) => 0.00000015
  xsd:decimal("0.1"^^xsd:float) => 0.1
  xsd:float(16777217) => "1.6777216E7"^^xsd:float
  xsd:double(false) => "0"^^xsd:double
  xsd:boolean(-2.5) => true
  xsd:boolean("NaN"^^xsd:float) => false
  xsd:byte(127.9) => "127"^^xsd:byte
  xsd:byte(128) => error
  xsd:integer(:a) => error
`,
);

behaves(
  'dates and durations keep the parts that the target has',
  table`
  xsd:date("2002-10-10T23:00:00-05:00"^^xsd:dateTime) => "2002-10-10-05:00"^^xsd:date
  xsd:time("2002-10-10T23:00:00"^^xsd:dateTime) => "23:00:00"^^xsd:time
  xsd:dateTime("2002-10-10Z"^^xsd:date) => "2002-10-10T00:00:00Z"^^xsd:dateTime
  xsd:dateTime("23:00:00"^^xsd:time) => error
  xsd:date("-66000000-01-01T00:00:00Z"^^xsd:dateTime) => "-66000000-01-01Z"^^xsd:date
  xsd:gYear("-0447-03-04T05:06:07+02:00"^^xsd:dateTime) => "-0447+02:00"^^xsd:gYear
  xsd:gYear("1950-06"^^xsd:gYearMonth) => "1950"^^xsd:gYear
  xsd:gYear(" 1950+00:00") => "1950Z"^^xsd:gYear
  xsd:gYearMonth("1950-06-07"^^xsd:date) => "1950-06"^^xsd:gYearMonth
  xsd:gMonthDay("1950-06-07"^^xsd:date) => "--06-07"^^xsd:gMonthDay
  xsd:date("1950"^^xsd:gYear) => error
  xsd:yearMonthDuration("P1D"^^xsd:duration) => "P0M"^^xsd:yearMonthDuration
  xsd:dayTimeDuration("P1Y2D"^^xsd:duration) => "P2D"^^xsd:dayTimeDuration
`,
);

behaves(
  'a cast to a string writes numbers and booleans canonically',
  table`
  xsd:string(1.0) => "1"
  xsd:string(0E1) => "0"
  xsd:string("0"^^xsd:boolean) => "false"
  xsd:string(:a) => "urn:x:a"
  xsd:string(BNODE()) => error
`,
);

behaves(
  'a cast to a string writes dates, times and durations canonically, and STR does not',
  table`
  xsd:string("2031-05-06T07:08:09.500+00:00"^^xsd:dateTime) => "2031-05-06T07:08:09.5Z"
  xsd:string("2031-12-31T24:00:00.0-05:00"^^xsd:dateTimeStamp) => "2032-01-01T00:00:00-05:00"
  xsd:string("-66000000-05-06-00:00"^^xsd:date) => "-66000000-05-06Z"
  xsd:string("24:00:00.000"^^xsd:time) => "00:00:00"
  xsd:string("-0000+00:00"^^xsd:gYear) => "0000Z"
  xsd:string("2031-05+00:00"^^xsd:gYearMonth) => "2031-05Z"
  xsd:string("--05-06+00:00"^^xsd:gMonthDay) => "--05-06Z"
  xsd:string("--05+00:00"^^xsd:gMonth) => "--05Z"
  xsd:string("---06+00:00"^^xsd:gDay) => "---06Z"
  xsd:string("P14MT36H0.50S"^^xsd:duration) => "P1Y2M1DT12H0.5S"
  xsd:string("P0Y"^^xsd:yearMonthDuration) => "P0M"
  xsd:string("-P0D"^^xsd:dayTimeDuration) => "PT0S"
  xsd:string("2031-02-30+00:00"^^xsd:date) => "2031-02-30+00:00"
  STR("2031-05-06T07:08:09.500+00:00"^^xsd:dateTime) => "2031-05-06T07:08:09.500+00:00"
`,
);

behaves(
  'a call that names no function is an error',
  table`
  :unknown(1) => error
  xsd:integer() => error
  xsd:integer(1, 2) => error
`,
);
