import { expect, it } from 'vitest';
import { read, readSkipping } from '../documents.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
const NAMESPACES = `xmlns:rdf="${RDF}" xmlns:e="urn:"`;
const description = (text) => `<rdf:Description rdf:about=""><e:title>${text}</e:title></rdf:Description>`;

const XMP = `<?xpacket begin="\uFEFF" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/" x:xmptk="Toolkit 1">
  <rdf:RDF ${NAMESPACES}>${description('a')}${description('b')}</rdf:RDF>
</x:xmpmeta>
<?xpacket end="w"?>`;

const SVG = `<svg xmlns="http://www.w3.org/2000/svg" ${NAMESPACES} width="10" xml:lang="en">
  <title>Not a triple</title>
  <metadata><rdf:RDF>${description('a')}</rdf:RDF></metadata>
  <g xml:base="#part" xml:lang=""><metadata><rdf:RDF><e:T rdf:about="#g"/></rdf:RDF></metadata><path d="M0 0"/></g>
</svg>`;

it('reads XMP, and nothing of its wrapper', async () => {
  const rows = ['"a', '"b'].map((title) => ['<http://e/photo', '<urn:title', title, '']);
  expect(await read(XMP, { baseIri: 'http://e/photo', fileName: 'photo.xmp' })).toEqual(rows);
});

it('takes one blank node for the file itself where there is no base', async () => {
  const [[first], [second]] = await read(XMP);
  expect([first[0], second]).toEqual(['_', first]);
});

it("reads each rdf:RDF of an SVG under its wrapper's language and base, without a report", async () => {
  const rows = [
    ['<http://e/i', '<urn:title', '@en a', ''],
    ['<http://e/i#g', `<${RDF}type`, '<urn:T', ''],
  ];
  expect(await read(SVG, { baseIri: 'http://e/i' })).toEqual(rows);
  expect(await readSkipping(SVG, { baseIri: 'http://e/i' })).toMatchObject({ rows, reports: [] });
});

it('still reads a root without a name as a node, also if a literal in it holds rdf:RDF', async () => {
  const rows = await read(`<e:T ${NAMESPACES}><e:p rdf:parseType="Literal"><rdf:RDF/></e:p></e:T>`);
  expect(rows.map((row) => row[1])).toEqual([`<${RDF}type`, '<urn:p']);
});

it('reports the faults of such a root once it is known to be a node', async () => {
  const text = `<e:T ${NAMESPACES}>\n<e:p rdf:resource="a b"/>\n<e:q>1</e:q></e:T>`;
  await expect(read(text)).rejects.toMatchObject({ line: 2 });
  const { rows, lines } = await readSkipping(text);
  expect([rows.map((row) => row[1]), lines]).toEqual([[`<${RDF}type`, '<urn:q'], [2]]);
});
