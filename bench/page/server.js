/** A container of Turtle documents with ETags, behind a `fetch` that stays in the page. It takes PUT, and no PATCH. */
export function server() {
  const url = 'http://bench.example/';
  const documents = new Map();
  let version = 0;
  const put = (name, body) => documents.set(name, { body, etag: `"${++version}"` });
  const listing = () => ({
    body: [...documents.keys()]
      .map((name) => `<> <http://www.w3.org/ns/ldp#contains> <${name}> .\n`)
      .join(''),
    etag: `"${version}"`,
  });

  async function fetch(name, { method = 'GET', headers, body }) {
    const found = name === url ? listing() : documents.get(name);
    const answer = (status) => new Response(null, { status });
    if (method === 'PUT') {
      if (headers['if-match'] !== found?.etag) return answer(412);
      put(name, await new Response(body).text());
      return answer(204);
    }
    if (method !== 'GET') return answer(405);
    if (!found) return answer(404);
    if (headers['if-none-match'] === found.etag) return answer(304);
    return new Response(found.body, { headers: { etag: found.etag, 'content-type': 'text/turtle' } });
  }
  return { url, put, fetch };
}
