// The server is a `fetch` in the page, so no download is timed.

/** Each thing has ten triples, two of them on a blank node. */
export async function largeDocument(bench, count) {
  const { attachRemote } = await import('sixfold/sync');
  const { rows, linear } = bench.steps();
  const [server, store] = [bench.server(), bench.store.native];
  const url = `${server.url}things`;
  const thing = (at, { note = 'Note', street = 'Street' }) =>
    `:t${at} :note "${note} ${at}"; :title "Title ${at}"; :a 1; :b 2; :c 3; :d 4; :e 5; :at [ :street "${street} ${at}"; :number ${at} ].\n`;
  const publish = (change) =>
    server.put(
      url,
      `@prefix : <urn:x:>.\n${Array.from({ length: count }, (_, at) => thing(at, change(at))).join('')}`,
    );
  const retitle = (property, ending) =>
    store.update(`WITH <${url}> DELETE { ?s <urn:x:${property}> ?old } INSERT { ?s <urn:x:${property}> ?new }
      WHERE { ?s <urn:x:${property}> ?old FILTER(STRENDS(?old, "${ending}")) BIND(CONCAT("Local ", ?old) AS ?new) }`);
  const remote = await attachRemote(store, { url, fetch: server.fetch });
  const added = async (round) => (await round).pulled.added;

  publish(() => ({}));
  await linear('first pull', 10 * count, () => added(remote.pull()));
  await retitle('title', '0');
  publish((at) => (at % 10 === 0 ? { note: 'Remote', street: 'Road' } : {}));
  await linear('merge, with a tenth edited on both sides', count / 5, () => added(remote.pull()));
  await retitle('note', '1');
  publish((at) => (at % 10 <= 1 ? { note: 'Remote', street: 'Road' } : {}));
  await linear('merge, with a tenth in conflict', count / 10, async () => {
    await remote.pull();
    return (await remote.conflicts()).length;
  });
  const conflicts = await remote.conflicts();
  await linear('resolve 50 of them', conflicts.length - 50, async () => {
    for (const conflict of conflicts.slice(0, 50)) await remote.resolve(conflict, 'local');
    return (await remote.conflicts()).length;
  });
  await linear('push', 0, async () => (await remote.sync(), (await remote.pending()).added.length));
  return rows;
}

export async function longList(bench, count) {
  const { attachRemote } = await import('sixfold/sync');
  const { rows, linear } = bench.steps();
  const [server, store] = [bench.server(), bench.store.native];
  const url = `${server.url}list`;
  const publish = (items) => server.put(url, `<urn:x:list> <urn:x:items> (${items.join(' ')}) .`);
  const items = Array.from({ length: count }, (_, at) => at);
  const remote = await attachRemote(store, { url, fetch: server.fetch });
  const length = () =>
    store
      .quadsMatching(null, bench.factory.namedNode('http://www.w3.org/1999/02/22-rdf-syntax-ns#first'))
      .count();

  publish(items);
  await linear('first pull of a list', count, () => remote.pull().then(length));
  await store.update(`WITH <${url}> DELETE { ?cell ?p 5 } INSERT { ?cell ?p "five" } WHERE { ?cell ?p 5 }`);
  publish(items.flatMap((item) => (item % 10 === 0 ? [item, -item - 1] : item)));
  await linear('merge it, with a tenth inserted', count + count / 10, () => remote.pull().then(length));
  return rows;
}

export async function container(bench, count) {
  const { attachContainer } = await import('sixfold/sync');
  const { rows, linear } = bench.steps();
  const [server, store] = [bench.server(), bench.store.native];
  for (let at = 0; at < count; at++)
    server.put(`${server.url}${at}`, `<#it> <urn:x:title> "Title ${at}"; <urn:x:number> ${at} .`);
  const folder = await attachContainer(store, { url: server.url, fetch: server.fetch });
  const pending = async () => (await folder.sync(), folder.status.pending);

  await linear('first pull of a container', 2 * count, async () => (await folder.pull()).pulled.added);
  await linear('pull it again', 0, async () => (await folder.pull()).pulled.added);
  await store.update(
    'INSERT { GRAPH ?g { ?s <urn:x:done> true } } WHERE { GRAPH ?g { ?s <urn:x:title> ?title } }',
  );
  await linear('push an edit of each document', 0, pending);
  return rows;
}
