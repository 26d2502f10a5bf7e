import { behaves, table } from './evaluate.js';

behaves(
  'the connectives have three values',
  table`
  1/0 || false || true => true
  1/0 || false => error
  false || 0 || "" => false
  1/0 && false => false
  true && 1/0 => error
  true && 1 && "a" => true
  !(1/0) => error
`,
);

behaves(
  'booleans, numbers and plain strings have an effective boolean value',
  table`
  !"0"^^xsd:boolean => true
  !"false" => false
  !0.0 => true
  !"NaN"^^xsd:float => true
  !"a"@en => error
  !"z"^^xsd:boolean => error
  !"z"^^xsd:integer => error
  !:a => error
`,
);

behaves(
  'IF, COALESCE and BOUND look past errors',
  table`
  IF(1, "yes", 1/0) => "yes"
  IF("", 1/0, "no") => "no"
  IF(:a, 1, 2) => error
  COALESCE(?unbound, 1/0, 03, 4) => 03
  COALESCE() => error
  BOUND(?unbound) => false
`,
);
