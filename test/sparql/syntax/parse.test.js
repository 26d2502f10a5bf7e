import { describe, expect, it } from 'vitest';
import { arityOf, keywords } from '../../../src/sparql/syntax/lexer/keywords.js';
import { call, constant, expression, join, parse, pattern, triple, variable } from './algebra.js';

const RDF = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const link = (name) => ({ type: 'link', iri: `<ex:${name}` });

describe('terms', () => {
  it.each([
    ['007', '#integer 007'],
    ['+1.50', '#decimal +1.50'],
    ['.5', '#decimal .5'],
    ['-1.E3', '#double -1.E3'],
    ['TRUE', '#boolean true'],
    ['"a"@EN-gb--rtl', '@en-gb--rtl a'],
    ['"a"^^<http://www.w3.org/2001/XMLSchema#string>', '"a'],
    [String.raw`"\t\u00e9\U0001F600\\u0041"`, '"\té😀\\u0041'],
    ['"""a "b"\r\n"""', '"a "b"\r\n'],
    [':a:b:c', '<ex:a:b:c'],
    [String.raw`:a\.%20\.`, '<ex:a.%20.'],
    [':😀', '<ex:😀'],
    ['<http://a/b/../c>', '<http://a/b/../c'],
    ['( # empty\n)', `${RDF}nil`],
    ['<<( :a :b <<( :c a 1 )>> )>>', `(<ex:a <ex:b (<ex:c ${RDF}type #integer 1`],
  ])('reads %s', (text, term) => {
    expect(pattern(`?s ?p ${text}.`)).toEqual(triple('?s', '?p', term));
  });

  it('resolves each declaration against the base before it', () => {
    const query = parse('BASE <b/> PREFIX p: <../c#> ASK { <d> p:e <> }', { baseIri: 'http://h/a/' });
    expect(query.where).toEqual(triple('<http://h/a/b/d', '<http://h/a/c#e', '<http://h/a/b/'));
    expect(query.baseIri).toBe('http://h/a/b/');
  });

  it('takes a byte order mark, any line ending, and comments between two keywords', () => {
    const { steps } = parse('\uFEFFINSERT # one\rDATA\r\n{ :a :b :c }');
    expect(steps[0].insert).toEqual([['<ex:a', '<ex:b', '<ex:c', '']]);
    expect(expression('?a NOT\n\tIN ()')).toEqual(call('notin', variable('?a')));
    expect(expression('NOT\nEXISTS {}')).toEqual(call('!', { type: 'exists', pattern: join() }));
  });

  it('takes any amount of white space after INSERT', () => {
    expect(parse(`INSERT${' '.repeat(500)}{ :a :b :c } WHERE {}`).steps).toHaveLength(1);
  });
});

describe('tokens', () => {
  it.each([
    ['ASK{FILTERisIRI(:s)}', 'ASK { FILTER isIRI(:s) }'],
    [
      'SELECTDISTINCT?a{?a atrue}GROUPBY?a ORDERBYDESC(?a)LIMIT1OFFSET2',
      'SELECT DISTINCT ?a { ?a a true } GROUP BY ?a ORDER BY DESC(?a) LIMIT 1 OFFSET 2',
    ],
    ['ASK{FILTERNOTEXISTS{}FILTERSHA1(1NOTIN())}', 'ASK { FILTER NOT EXISTS {} FILTER SHA1(1 NOT IN ()) }'],
    ['ASK{VALUES?a{UNDEFtruefalse"a"@en1}}', 'ASK { VALUES ?a { UNDEF true false "a"@en 1 } }'],
    ['INSERTDATA{};COPYSILENTDEFAULTTODEFAULT', 'INSERT DATA {}; COPY SILENT DEFAULT TO DEFAULT'],
  ])('needs no spaces in %s', (tight, spaced) => {
    expect(parse(tight)).toEqual(parse(spaced));
  });

  it.each([
    'ASK{FILTER *}',
    'SELECT DISTINCT?a{}GROUP BY?a HAVING *',
    'SELECT?a{}ORDER BY *',
    'SELECT(SUM(DISTINCT *)AS?n){}',
  ])('needs no space before any function in %s', (frame) => {
    const names = [...keywords().keys()].filter(arityOf);
    expect(names.length).toBeGreaterThan(55);
    for (const name of names) {
      const spaced = frame.replace('*', `${name.toLowerCase()}(${Array(arityOf(name)[0]).fill('?a')})`);
      expect(parse(spaced.replace(/(?<!\?a) /g, '')), spaced).toEqual(parse(spaced));
    }
  });

  it('reads a prefix that starts like a keyword as a prefix', () => {
    const { where } = parse('ASK { FILTER:a a:b true.x:c }', {
      prefixes: { FILTER: 'f:', a: 'a:', 'true.x': 't:' },
    });
    expect(where).toEqual(triple('<f:a', '<a:b', '<t:c'));
  });
});

describe('patterns', () => {
  it('flattens joins, and turns sequences and inverses into triples', () => {
    expect(pattern('{ { ?a :p/^:q ?b } } ?b ^(:r*) ?c')).toEqual(
      join(triple('?a', '<ex:p', '?.1'), triple('?b', '<ex:q', '?.1'), {
        type: 'path',
        subject: '?c',
        path: { type: 'zeroOrMore', path: link('r') },
        object: '?b',
      }),
    );
  });

  it('splits a negated set by direction', () => {
    expect(pattern('?a !(:p|^:q) ?b').path.paths).toEqual([
      { type: 'negated', iris: ['<ex:p'] },
      { type: 'inverse', path: { type: 'negated', iris: ['<ex:q'] } },
    ]);
  });

  it('makes only the own filters of an OPTIONAL its condition', () => {
    expect(pattern('OPTIONAL { FILTER(?a) }').condition).toEqual(variable('?a'));
    expect(pattern('OPTIONAL { { FILTER(?a) } }')).toEqual({
      type: 'leftJoin',
      left: join(),
      right: { type: 'filter', input: join(), condition: variable('?a') },
    });
  });

  it('lets a blank node span a filter', () => {
    expect(pattern('_:a :p 1 FILTER(true) _:a :q 2').input.inputs.map(({ terms }) => terms[0])).toEqual([
      '?.1',
      '?.1',
    ]);
  });

  it('reifies once for a reifier and its block, and again for a further block', () => {
    const reifies = (reifier) => triple(reifier, `${RDF}reifies`, '(<ex:a <ex:b <ex:c');
    expect(pattern(':a :b :c ~ ?r {| :p ?x |} {| :q ?y |}')).toEqual(
      join(
        triple('<ex:a', '<ex:b', '<ex:c'),
        reifies('?r'),
        triple('?r', '<ex:p', '?x'),
        reifies('?.1'),
        triple('?.1', '<ex:q', '?y'),
      ),
    );
  });

  it('takes triple terms with variables apart from the outside in', () => {
    expect(pattern('?s ?p <<( :a :b <<( ?x :c 1 )>> )>>')).toEqual(
      join(
        triple('?s', '?p', '?.2'),
        { type: 'tripleTerm', term: '?.2', parts: ['<ex:a', '<ex:b', '?.1'] },
        { type: 'tripleTerm', term: '?.1', parts: ['?x', '<ex:c', '#integer 1'] },
      ),
    );
  });

  it('keeps the text of a SERVICE, and declares no prefix that the request does not use', () => {
    const { where } = parse('ASK { SERVICE SILENT <ex:e> # {\n{ ?s :p [] } }', {
      prefixes: { '': 'ex:', other: 'other:' },
    });
    expect(where).toEqual({
      type: 'service',
      endpoint: '<ex:e',
      silent: true,
      prologue: 'PREFIX : <ex:>\n',
      pattern: ' ?s :p [] ',
      variables: ['?s'],
      certain: ['?s'],
    });
  });
});

describe('expressions', () => {
  it('gathers a run of || or && into one call', () => {
    const [a, b, c, d] = ['?a', '?b', '?c', '?d'].map(variable);
    expect(expression('?a && ?b || ?c || ?d')).toEqual(call('||', call('&&', a, b), c, d));
  });

  it.each([
    ['1 - 2 - 3 / 4 / 5', '(1 - 2) - ((3 / 4) / 5)'],
    ['1 || 2 && 3 = 4 + 5 * !6', '1 || (2 && (3 = (4 + (5 * (!6)))))'],
    ['1 * 2 + 3 IN (4) && 5 >= 6 || 7', '((((1 * 2) + 3) IN (4)) && (5 >= 6)) || 7'],
  ])('reads %s as %s', (bare, bracketed) => {
    expect(expression(bare)).toEqual(expression(bracketed));
  });

  it('reads a signed number after an operand as a subtraction', () => {
    const product = call('*', constant('#integer 1'), call('uminus', variable('?b')));
    expect(expression('?a -1 * -?b')).toEqual(call('-', variable('?a'), product));
  });

  it('names a function by its keyword in lower case or by its IRI', () => {
    expect(expression(':f(SHA256(Now()))')).toEqual(call('<ex:f', call('sha256', call('now'))));
  });
});

describe('queries', () => {
  it('selects * in order of first appearance, without blank nodes or what MINUS hides', () => {
    const { variables } = parse(
      'SELECT * { ?z ^:p [ ?y ?x ] MINUS { ?z ?m [] } BIND(1 AS ?a) } VALUES ?b {}',
    );
    expect(variables).toEqual(['?z', '?y', '?x', '?a', '?b']);
  });

  it('selects a reifier, and a subject of several triples, where it is written', () => {
    expect(parse('SELECT * { ?a :p ?b . ?c :q ?d, ?e }').variables).toEqual(['?a', '?b', '?c', '?d', '?e']);
    expect(parse('SELECT * { << ?s ?p ?o ~ ?r >> }').variables).toEqual(['?s', '?p', '?o', '?r']);
  });

  it('samples a variable in HAVING when only a later aggregate makes the query grouped', () => {
    const { input: having } = parse('ASK { ?s ?p ?o } HAVING (?o) ORDER BY COUNT(*)').where;
    expect(having.condition).toEqual(variable('?.1'));
    expect(having.input.aggregates[0]).toMatchObject({ name: 'sample', expression: variable('?o') });
  });

  it('keeps LIMIT 0', () => {
    expect(parse('SELECT * {} LIMIT 0').where).toMatchObject({ type: 'slice', offset: 0, limit: 0 });
  });

  it('samples an ungrouped variable in ORDER BY, but not a selected one', () => {
    const { keys, input } = parse('SELECT (COUNT(*) AS ?n) { ?s ?p ?o } GROUP BY ?s ORDER BY ?n ?o').where
      .input;
    expect(keys.map((key) => key.expression)).toEqual([variable('?n'), variable('?.2')]);
    expect(input.input.aggregates).toEqual([
      { variable: '?.1', name: 'count', distinct: false },
      { variable: '?.2', name: 'sample', distinct: false, expression: variable('?o') },
    ]);
  });

  it('matches a blank node of CONSTRUCT WHERE, and makes a new one', () => {
    const { template, where } = parse('CONSTRUCT WHERE { [] :p ?o }');
    expect(where).toEqual(triple('?.1', '<ex:p', '?o'));
    expect(template).toEqual([[expect.stringMatching(/^_/), '<ex:p', '?o', '']]);
  });

  it('leaves no named graph beside a FROM', () => {
    expect(parse('ASK FROM :g FROM :g {}').dataset).toEqual({ default: ['<ex:g'], named: [] });
  });
});

describe('updates', () => {
  it('applies WITH to the templates, and to the pattern unless there is a USING', () => {
    const [plain, using] = parse(
      'WITH :g DELETE { ?s :p 1 GRAPH :h { ?s :p 2 } } WHERE {}; WITH :g INSERT {} USING :u WHERE {}',
    ).steps;
    expect(plain.delete.map((quad) => quad[3])).toEqual(['<ex:g', '<ex:h']);
    expect(plain.dataset).toEqual({ default: ['<ex:g'] });
    expect(using.dataset).toEqual({ default: ['<ex:u'], named: [] });
  });

  it('lets a later operation declare a prefix anew', () => {
    expect(parse('DROP GRAPH :g; PREFIX : <new:> COPY :g TO DEFAULT').steps).toEqual([
      { type: 'clear', graphs: { name: '<ex:g' } },
      { type: 'copy', from: '<new:g', to: '', silent: false },
    ]);
  });
});

it('parses a repeated request once, unless its options differ', () => {
  expect(parse('ASK { :a :b :c }')).toBe(parse('ASK { :a :b :c }'));
  expect(parse('ASK { :a :b :c }', { prefixes: { '': 'new:' } }).where.terms[0]).toBe('<new:a');
});
