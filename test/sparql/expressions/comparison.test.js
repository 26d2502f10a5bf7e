import { behaves, table } from './evaluate.js';

behaves(
  'numbers compare by value, after promotion',
  table`
  1 = 1.0 => true
  01 = 1e0 => true
  sameTerm(01, 1) => false
  9007199254740993 > 9007199254740992 => true
  1.00000000000000000001 > 1 => true
  9007199254740993 = 9007199254740992e0 => true
  "0.1"^^xsd:float = 0.1 => true
  "0.1"^^xsd:float = 0.1e0 => false
  "INF"^^xsd:double <= "INF"^^xsd:float => true
  "NaN"^^xsd:double = "NaN"^^xsd:double => false
  "NaN"^^xsd:double != 1 => true
  "NaN"^^xsd:double >= 1 => false
`,
);

behaves(
  'only values of one kind have an order',
  table`
  "Z" < "a" => true
  "😀" > "ｚ" => true
  "a"@en < "b"@en => true
  "a"@en < "b"@fr => error
  "a"@en < "b" => error
  false < "1"^^xsd:boolean => true
  1 < "2" => error
  :a < :b => error
  :a <= :a => error
`,
);

behaves(
  'literals are unequal only where that is known',
  table`
  :a = :a => true
  :a = "a"^^:unknown => false
  "a"@en = "a"@EN => true
  "a"@en = "a"@en--ltr => false
  "a"@en = "a"^^:unknown => false
  1 = "1" => false
  "a"^^:unknown = "a"^^:unknown => true
  "a"^^:unknown = "b"^^:unknown => error
  "a"^^:unknown != "a" => error
  "one"^^xsd:integer = 1 => error
  <<( :a :b 1 )>> = <<( :a :b 1.0 )>> => true
  <<( :a :b 1 )>> = <<( :c :b 1 )>> => false
  <<( :a :b 1 )>> = <<( :a :b "1"^^:unknown )>> => error
`,
);

behaves(
  'IN is a disjunction of equalities',
  table`
  2 IN () => false
  2 NOT IN () => true
  2 IN (:a, "2", 2.0) => true
  2 IN (1/0, 2) => true
  2 IN (3, 1/0) => error
  2 NOT IN (1/0, 2) => false
  2 NOT IN (3, 1/0) => error
  :b IN (:a, :b) => true
  :c NOT IN (:a, :b, "c") => true
  "a"^^:unknown IN (:a, "a"@en) => false
  "a"^^:unknown IN (:a, "a") => error
  ?unbound IN (1) => error
`,
);
