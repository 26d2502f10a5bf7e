import * as oracle from '@hyperjump/uri';
import fc from 'fast-check';
import * as toolkit from 'sixfold/iri';
import { describe, expect, it } from 'vitest';
import { SixfoldError } from '../../src/errors/error.js';
import { iriSyntaxProblem } from '../../src/iri/validate.js';

const { buildIri, iriSuffix, iriToUri, isAbsoluteIri, isIri, isIriReference, isUri, maskPassword } = toolkit;
const { normalizeIri, parseIri, pathSegments, percentDecode, percentEncode } = toolkit;
const { relativizeIri, resolveIri, withFragment } = toolkit;

const numRuns = Number(process.env.IRI_RUNS ?? 1500);
const check = (...parts) => fc.assert(fc.property(...parts), { seed: 3987, numRuns });
const made = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });
const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));

const noise = made(
  [..."aZ0/:/.@?#%[] é😀\ue000\ufffe'", '..', '//', '%2e', '%2F', '%41', '%c3%a9', '[::1]', ':080'],
  7,
);
const texts = joined(fc.constantFrom('', '//', 'x:', 'x:/', 'HTTP://', 'http://e/'), noise);
const references = texts.filter(isIriReference);
const iris = texts.filter(isIri);

function failure(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(SixfoldError);
    return error;
  }
  throw new Error('Nothing was thrown.');
}

describe('validity', () => {
  it('agrees with an independent implementation', () => {
    check(texts, (text) => {
      expect([isIri(text), isIriReference(text), isAbsoluteIri(text), isUri(text)]).toEqual([
        oracle.isIri(text),
        oracle.isIriReference(text),
        oracle.isAbsoluteIri(text),
        oracle.isUri(text),
      ]);
    });
  });

  it('agrees with it on the edges of every range of characters, in every component', () => {
    const points = [...Array(0xa2).keys(), 0xd7ff, 0xd800, 0xdfff, 0xe000, 0xf8ff, 0xf900, 0xfdcf, 0xfdd0];
    points.push(0xfdef, 0xfdf0, 0xffef, 0xfff0, 0xe0fff, 0xe1000);
    for (let plane = 0x10000; plane <= 0x100000; plane += 0x10000)
      points.push(plane, plane + 0xfffd, plane + 0xfffe);
    const all = ['a_:', 'a://_@h', 'a://_', 'a://h:_', 'a:/_', 'a:?_', 'a:#_'].flatMap((form) =>
      points.map((point) => form.replace('_', () => String.fromCodePoint(point))),
    );
    expect(all.filter((text) => isIri(text) !== oracle.isIri(text))).toEqual([]);
  });

  it('reads and writes IPv6 addresses as URL does', () => {
    const groups = fc.array(fc.constantFrom('0', '0', '0', '00', '1', '0aB', 'F00d', ''), {
      maxLength: 9,
      size: 'max',
    });
    check(groups, fc.constantFrom('', '', '::', ':1.2.3.4', ':1.2.3.256', ':12345'), (parts, tail) => {
      const iri = `http://[${parts.join(':')}${tail}]/`;
      expect(isIri(iri) && normalizeIri(iri)).toBe(URL.canParse(iri) && new URL(iri).href);
    });
  });

  it.each([
    ['http://e/a b', 11, 'a space is not allowed in the path'],
    ['ht_tp://e', 3, '"_" is not allowed in the scheme'],
    ['1a:b', 1, 'starts with a letter'],
    ['http://a@b@e', 9, 'userinfo'],
    ['http://u@e^', 11, 'host'],
    ['http://u@e:8x', 13, 'port'],
    ['http://[::1', 8, 'never closed'],
    ['http://[::1.2.3.04]', 9, 'IPv6'],
    ['http://[::1]x', 13, 'after "]"'],
    ['http://e/?a%2', 12, 'hexadecimal'],
    ['http://e/?#a#', 13, 'fragment'],
    ['a:\ud800', 3, 'U+D800'],
    ['a:b\n', 4, 'U+000A'],
  ])('finds the fault of %j at column %i', (text, column, cause) => {
    const error = failure(() => parseIri(text));
    expect(error).toMatchObject({ code: 'SYNTAX', column });
    expect(error.message).toContain(`column ${column}:`);
    expect(error.message).toContain(cause);
    expect(iriSyntaxProblem(text).position).toBe(column - 1);
  });

  it('refuses what is not a string', () => {
    for (const [name, call] of Object.entries(toolkit)) {
      for (const value of [undefined, null, 1, ['a:b']]) {
        if (name.startsWith('is')) expect(call(value)).toBe(false);
        else expect(failure(() => call(value, 'a:b')).code).toBe('INVALID_ARGUMENT');
      }
    }
  });

  it('copes with millions of characters', () => {
    const long = 'a'.repeat(10_000_000);
    for (const iri of [`http://${long}`, `http://e/${long}`, `a:é#${long}`, `${long}:`, `a://[v1.${long}]`]) {
      expect([isIri(iri), isIri(`${iri} `)]).toEqual([true, false]);
    }
    const deep = `http://e/${'é/'.repeat(200_000)}`;
    expect(normalizeIri(deep + '%2e./'.repeat(200_000))).toBe('http://e/');
    expect(relativizeIri(`${deep}a`, `${deep}b/c`)).toBe('../a');
    expect(failure(() => percentDecode(`${'%41'.repeat(200_000)}%`)).column).toBe(600_001);
  });
});

describe('components', () => {
  it('tells absent from empty', () => {
    expect(parseIri('s://u:p@[::1]:08/a?q#f')).toEqual({
      scheme: 's',
      userinfo: 'u:p',
      host: '[::1]',
      port: '08',
      path: '/a',
      query: 'q',
      fragment: 'f',
    });
    expect(parseIri('//@:?#')).toEqual({
      userinfo: '',
      host: '',
      port: '',
      path: '',
      query: '',
      fragment: '',
    });
    expect(parseIri('')).toEqual({ path: '' });
  });

  it('builds what it parsed', () => {
    check(references, (text) => void expect(buildIri(parseIri(text))).toBe(text));
  });

  it('keeps any text in its own component', () => {
    const meaning = (text) =>
      text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
    check(noise, noise, noise, noise, (userinfo, path, query, fragment) => {
      const given = { scheme: 's', userinfo, host: 'h', port: '1', path: `/${path}`, query, fragment };
      const parsed = parseIri(buildIri(given));
      for (const name in given) expect(meaning(parsed[name])).toBe(meaning(given[name]));
    });
  });

  it.each([
    [{ host: 'e', path: '.org' }, '//e/.org'],
    [{ path: 'a:b' }, './a:b'],
    [{ host: '::1', port: 0 }, '//[::1]:0'],
  ])('builds %j as %s', (parts, expected) => expect(buildIri(parts)).toBe(expected));

  it.each([
    { scheme: 'http:' },
    { scheme: '' },
    { host: 'a/b' },
    { host: 'a@b' },
    { host: 'a:80' },
    { host: '[::1]/' },
    { host: 'a', port: '1/' },
    { host: 'a', port: -1 },
    { port: 1 },
    { userinfo: 'u' },
    { scheme: 'a', path: '//b' },
    { hostname: 'a' },
    { query: '\ud800' },
  ])('refuses to build %j', (parts) => expect(failure(() => buildIri(parts)).code).toBe('INVALID_ARGUMENT'));

  it('sets, empties and removes a fragment', () => {
    expect(['x #', '', undefined].map((fragment) => withFragment('a:b#c', fragment))).toEqual([
      'a:b#x%20%23',
      'a:b#',
      'a:b',
    ]);
  });

  it('lists segments as written', () => {
    expect(['//e', '//e/', '/a%2Fb//c/?d/e', 'urn:a:b'].map(pathSegments)).toEqual([
      [],
      [''],
      ['a%2Fb', '', 'c', ''],
      ['a:b'],
    ]);
  });

  it.each([
    ['http://e/ns#a', 'http://e/ns#', 'a'],
    ['http://e/a/b?c', 'http://e/a', '/b?c'],
    ['http://e/GO_1', 'http://e/GO_', '1'],
    ['urn:a:b', 'urn:a:', 'b'],
    ['urn:a', 'urn:a', ''],
    ['http://e/ab', 'http://e/a', undefined],
    ['http://e:x@f/', 'http://e:', undefined],
    ['http://e/a/b', 'http://e/c/', undefined],
  ])('takes from %s the prefix %s', (iri, prefix, suffix) => expect(iriSuffix(iri, prefix)).toBe(suffix));

  it.each([
    ['http://u:p:q@e:1/a:b@c', 'http://u:***@e:1/a:b@c'],
    ['//:p@e', '//:***@e'],
    ['http://u:p/#@q@e/', 'http://u:***@e/'],
    [' http://u:p@e/', ' http://u:***@e/'],
    ...['http://u@e:1/', 'http://u:@e', 'http://e:1/a@b', 'mailto:a:b@c'].map((iri) => [iri, iri]),
  ])('masks %s as %s', (iri, masked) => expect(maskPassword(iri)).toBe(masked));

  it('keeps a password out of an error', () => {
    expect(failure(() => parseIri('http://u:secret@e/ ')).message).toContain('"http://u:***@e/ "');
  });
});

describe('references', () => {
  // RFC 3986, sections 5.4.1 and 5.4.2.
  const examples = `g:h g:h|g ~/b/c/g|./g ~/b/c/g|g/ ~/b/c/g/|/g ~/g|//g http://g|?y ~/b/c/d;p?y|g?y ~/b/c/g?y
#s ~/b/c/d;p?q#s|g#s ~/b/c/g#s|g?y#s ~/b/c/g?y#s|;x ~/b/c/;x|g;x ~/b/c/g;x|g;x?y#s ~/b/c/g;x?y#s| ~/b/c/d;p?q
. ~/b/c/|./ ~/b/c/|.. ~/b/|../ ~/b/|../g ~/b/g|../.. ~/|../../ ~/|../../g ~/g|../../../g ~/g|../../../../g ~/g
/./g ~/g|/../g ~/g|g. ~/b/c/g.|.g ~/b/c/.g|g.. ~/b/c/g..|..g ~/b/c/..g|./../g ~/b/g|./g/. ~/b/c/g/
g/./h ~/b/c/g/h|g/../h ~/b/c/h|g;x=1/./y ~/b/c/g;x=1/y|g;x=1/../y ~/b/c/y|g?y/./x ~/b/c/g?y/./x
g?y/../x ~/b/c/g?y/../x|g#s/./x ~/b/c/g#s/./x|g#s/../x ~/b/c/g#s/../x|http:g http:g`;

  it.each(
    examples
      .replaceAll('~', 'http://a')
      .split(/[|\n]/)
      .map((row) => row.split(' ')),
  )('resolves %j to %s', (reference, expected) =>
    expect(resolveIri(reference, 'http://a/b/c/d;p?q')).toBe(expected),
  );

  it('never turns a path into a host', () => {
    expect(resolveIri('..//e', 'x:/a')).toBe('x:/.//e');
  });

  it('names a relative base as the fault', () => {
    expect(failure(() => resolveIri('a', '/b')).message).toMatch(/base IRI "\/b".*scheme/);
  });

  it('resolves a relativised IRI back', () => {
    check(references, iris, (reference, base) => {
      const iri = resolveIri(reference, base);
      const shortened = relativizeIri(iri, base);
      expect(resolveIri(shortened, base)).toBe(iri);
      expect(shortened.length).toBeLessThanOrEqual(reference.length);
    });
  });

  it('finds a reference as short as any that an exhaustive search finds', () => {
    const all = [''];
    for (let at = 0; all[at].length < 5; at++) all.push(...[...'a./:?'].map((unit) => all[at] + unit));
    const valid = all.filter(isIriReference);
    for (const base of [
      'a://a',
      'a://a/a/a/a/a?a',
      'a://a/aaa//a/',
      'a://a/a/../a/.',
      'a:',
      'a:a:a',
      'a:a/a/a',
      'a:/.//a/a',
      'a:../a',
    ]) {
      const missed = valid.filter((reference) => {
        const iri = resolveIri(reference, base);
        const shortened = relativizeIri(iri, base);
        return shortened.length > reference.length || resolveIri(shortened, base) !== iri;
      });
      expect(missed, base).toEqual([]);
    }
  });

  it('leaves an IRI that no reference gives', () => {
    expect(relativizeIri('http://e/a/../b', 'http://e/')).toBe('http://e/a/../b');
  });
});

describe('normalising', () => {
  it.each([
    ['HTTP://U%7e@%45É%c3%a9:080?%7e%2f#%7e', 'http://U~@eÉ%C3%A9/?~%2F#~'],
    ['https://e:80/a/%2e%2E/%2541', 'https://e:80/%2541'],
    ['x://e:', 'x://e'],
    ['x://e:00', 'x://e:0'],
    ['x://[0:0:0:0:0:FFFF:c000:0201]', 'x://[::ffff:192.0.2.1]'],
    ['x://[V1.A]', 'x://[v1.a]'],
    ['x:/a/..//b', 'x:/.//b'],
  ])('turns %s into %s', (iri, expected) => expect(normalizeIri(iri)).toBe(expected));

  it('is idempotent', () => {
    check(iris, (iri) => void expect(normalizeIri(normalizeIri(iri))).toBe(normalizeIri(iri)));
  });
});

describe('percent-encoding', () => {
  it.each([
    ['data', 'x:_', '~%21%3A%40%2F%3F%23%25%C3%A9%EE%80%80'],
    ['host', 'x://_', '~!%3A%40%2F%3F%23%25é%EE%80%80'],
    ['userinfo', 'x://_@h', '~!:%40%2F%3F%23%25é%EE%80%80'],
    ['segment', 'x://h/_', '~!:@%2F%3F%23%25é%EE%80%80'],
    ['path', 'x://h/_', '~!:@/%3F%23%25é%EE%80%80'],
    ['fragment', 'x:#_', '~!:@/?%23%25é%EE%80%80'],
    ['query', 'x:?_', '~!:@/?%23%25é\ue000'],
  ])('encodes for %s, and decodes back', (component, form, expected) => {
    expect(percentEncode('~!:@/?#%é\ue000', component)).toBe(expected);
    check(fc.oneof(noise, fc.string({ unit: 'binary' })), (text) => {
      const encoded = percentEncode(text, component);
      return percentDecode(encoded) === text && isIri(form.replace('_', () => encoded));
    });
  });

  it.each([
    ['a%', 2],
    ['%C3%A9%zz', 7],
    ['%41%E9', 4],
    ['%C0%80', 1],
    ['%ED%A0%80', 1],
    ['a%80', 2],
  ])('refuses to decode %s at column %i', (text, column) =>
    expect(failure(() => percentDecode(text))).toMatchObject({ code: 'SYNTAX', column }),
  );

  it('refuses an unknown component and a lone surrogate', () => {
    expect(failure(() => percentEncode('a', 'toString')).message).toContain('one of userinfo');
    expect(failure(() => percentEncode('😀\ud800', 'path')).column).toBe(3);
  });

  it('turns an IRI into the URI that says the same', () => {
    expect(iriToUri('//é/%2f😀?\ue000')).toBe('//%C3%A9/%2f%F0%9F%98%80?%EE%80%80');
    check(iris, (iri) => oracle.isUri(iriToUri(iri)));
  });
});
