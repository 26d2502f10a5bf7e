import { expect, it } from 'vitest';
import { read, readSkipping } from '../documents.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const wrap = (body, subset) =>
  `${subset ? `<!DOCTYPE rdf:RDF [${subset}]>` : ''}<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="http://e/">${body}</rdf:RDF>`;
const about = (properties, subset) =>
  wrap(`<rdf:Description rdf:about="http://e/s">${properties}</rdf:Description>`, subset);
const objectOf = async (...parts) => (await read(about(...parts)))[0][2];

it('expands an entity of the DOCTYPE in an attribute', async () => {
  const text = wrap('<rdf:Description rdf:about="&n;s" e:p="1"/>', '<!ENTITY n "http://e/">');
  expect(await read(text)).toEqual([['<http://e/s', '<http://e/p', '"1', '']]);
});

it('expands entities inside entities, by their first declaration outside comments', async () => {
  const subset = `<!-- it's <!ENTITY a "no"> --><!ENTITY a '&b;&#233;&amp;&#38;#60;'><!ENTITY b "x>"><!ENTITY b "no">`;
  expect(await objectOf('<e:p>&a;</e:p>', subset)).toBe('"x>é&<');
});

const chain = (count, copies) =>
  Array.from({ length: count }, (_, at) => `<!ENTITY e${at} "${`&e${at + 1};`.repeat(copies)}">`).join('') +
  `<!ENTITY e${count} "text">`;

it.each([
  ['that double and double', chain(30, 2), '&e0;', 'LIMIT', /expand/],
  ['that are long and used often', `<!ENTITY a "${'x'.repeat(1e4)}">`, '&a;'.repeat(1e4), 'LIMIT', /expand/],
  ['that nest too deeply', chain(40, 1), '&e0;', 'LIMIT', /nest/],
  ['in a circle', '<!ENTITY a "&b;"><!ENTITY b "&a;">', '&a;', 'SYNTAX', /itself/],
  ['that are external', '<!ENTITY a SYSTEM "part.xml">', '&a;', 'SYNTAX', /never fetched/],
  ['with markup', '<!ENTITY a "<b/>">', '&a;', 'SYNTAX', /markup/],
  ['that are not declared', '', '&constructor;', 'SYNTAX', /not declared/],
  ['beside a default attribute', '<!ATTLIST e:p xml:lang CDATA "en">', '', 'SYNTAX', /default/],
])('refuses entities %s', async (_, subset, text, code, message) => {
  const failure = { code, message: expect.stringMatching(message) };
  await expect(objectOf(`<e:p>${text}</e:p>`, subset)).rejects.toMatchObject(failure);
});

it('joins text around comments and CDATA', async () => {
  expect(await objectOf('<e:p xml:lang="EN"> a<!-- -->b<![CDATA[<c>]]></e:p>')).toBe('@en  ab<c>');
});

it('writes an XML literal in canonical form', async () => {
  const content = `1 &lt; 2<!--c--><e:a z='"' e:b="1" xmlns="urn:d"><e:a/><i/></e:a><e:a/>`;
  expect(await objectOf(`<e:p rdf:parseType="Literal">${content}</e:p>`)).toBe(
    `^${RDF}XMLLiteral 1 &lt; 2<!--c--><e:a xmlns:e="http://e/" z="&quot;" e:b="1">` +
      '<e:a></e:a><i xmlns="urn:d"></i></e:a><e:a xmlns:e="http://e/"></e:a>',
  );
});

it('reads triple terms only under rdf:version, and does not drop one unless it is told to', async () => {
  const term = (version) => `<e:p rdf:parseType="Triple" ${version}><e:T rdf:about="urn:a"/></e:p>`;
  expect(await objectOf(term('rdf:version="1.2"'))).toBe(`(<urn:a <${RDF}type <http://e/T`);
  await expect(read(about(term('')))).rejects.toThrow(/rdf:version/);
  expect(await read(about(term('')), { lossy: true })).toEqual([]);
});

it.each([
  ['<e:p rdf:resource="o"/>', /"o" is relative.*baseIri/],
  ['<e:p>text <e:b/></e:p>', /parseType="Literal"/],
  ['<e:p><e:A/><e:B/></e:p>', /value already/],
  ['<e:p rdf:resource="urn:o">text</e:p>', /"text" is not allowed/],
  ['<x:p/>', /not declared/],
  ['<e:p xml:lang="en_US">x</e:p>', /language tag/],
  ['<e:p></e:q>', /malformed/],
])('names the fault and the line in %s', async (property, message) => {
  const failure = { code: 'SYNTAX', line: 3, message: expect.stringMatching(message) };
  await expect(read(`\r\n${about(`\n${property}`)}`)).rejects.toMatchObject(failure);
});

it('reads deep nesting up to the limit', async () => {
  const nested = (depth) => about('<e:p rdf:parseType="Resource">'.repeat(depth) + '</e:p>'.repeat(depth));
  expect((await read(nested(99_998))).length).toBe(99_998);
  await expect(read(nested(99_999))).rejects.toMatchObject({ code: 'LIMIT' });
});

it('skips a node whose rdf:ID is repeated, but not the named nodes in it', async () => {
  const node = (inner) => `\n<e:T rdf:ID="a"><e:p><e:T rdf:about="urn:${inner}"/></e:p></e:T>`;
  const { rows, reports } = await readSkipping(wrap(node('x') + node('y')), { baseIri: 'urn:doc' });
  expect(rows.map(([subject]) => subject)).toEqual(['<urn:doc#a', '<urn:doc#a', '<urn:x', '<urn:y']);
  expect(reports).toMatchObject([{ line: 3, message: expect.stringMatching(/used twice/) }]);
});

it.each([
  ['markup that is followed by text', '<e:p><e:br/> text</e:p>'],
  ['two values', '<e:p><e:A/><e:B/></e:p>'],
  ['text beside a resource', '<e:p rdf:resource="urn:o">text</e:p>'],
  ['text between properties', 'text'],
  ['an undeclared prefix in a literal', '<e:p rdf:parseType="Literal"><a><b><x:c><d/></x:c></b></a></e:p>'],
  ['a reified statement with a bad value', '<e:p rdf:annotation="urn:r" xml:lang="a b">x</e:p>'],
  ['a bad triple term', '<e:p rdf:version="1.2" rdf:parseType="Triple"><e:T rdf:about="a b"/></e:p>'],
  ['two triples in a term', '<e:p rdf:version="1.2" rdf:parseType="Triple"><e:T e:q="1"/></e:p>'],
])('skips %s, and invents nothing', async (_, property) => {
  const { rows, lines } = await readSkipping(about(`<e:a>1</e:a>\n${property}\n<e:b>2</e:b>`));
  expect([rows.map((row) => row[2]), lines]).toEqual([['"1', '"2'], [2]]);
});

it('keeps the numbers of the members after a skipped one', async () => {
  const { rows } = await readSkipping(about('<rdf:li a="b"/><rdf:li>2</rdf:li>'));
  expect(rows).toEqual([['<http://e/s', `<${RDF}_2`, '"2', '']]);
});
