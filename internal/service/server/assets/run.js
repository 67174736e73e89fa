async function runView(signal, id) {
  const run = await api(`/api/runs/${id}/status`);
  if (run.status === 'running') return liveView(signal, run);
  if (!run.page_count) return h('article', title(`Run ${run.run}`, run.url), notice('error', sentence(run.error ?? 'the crawl was stopped before its first page')));
  return reportView(await api(`/api/runs/${run.run}/view`),
    h('a.button', {href: `#/runs/${run.run}/whatif`}, 'What if…'), h('a.button', {href: `/api/runs/${run.run}/report`, download: ''}, 'Download report'));
}

function liveView(signal, run) {
  const figures = h('div'), meter = h('progress', {'aria-label': 'Pages fetched'}), trouble = h('div'), leaders = h('div', empty('No ranks yet. A crawl that was started on the command line gives them when it ends.'));
  const events = new EventSource(`/api/runs/${run.run}/events`);
  signal.addEventListener('abort', () => events.close());
  events.addEventListener('progress', event => {
    const p = JSON.parse(event.data);
    trouble.replaceChildren();
    if (p.method) Object.assign(meter, {max: Math.max(1, p.fetched + p.queued), value: p.fetched});
    figures.replaceChildren(tiles(['Fetched', format.count(p.fetched), `${Math.round(p.fetched / Math.max(p.seconds, 0.001))} a second`],
      p.method && ['Queued', format.count(p.queued), `layer ${p.layer}`], p.method && ['Ranked', format.count(p.solved), p.method], ['Time', format.seconds(p.seconds)]));
    if (p.top) leaders.replaceChildren(table([
      {name: 'Page', wide: true, cell: page => page.url},
      {name: 'Rank', number: true, cell: page => bar(page.rank / p.top[0].rank, format.rank(page.rank))},
    ], p.top));
  });
  events.addEventListener('end', route);
  events.addEventListener('error', () => trouble.replaceChildren(notice('warning', 'The connection to the server is lost. Trying again…')));
  const stop = h('button.stop', {type: 'button', onclick: () => api(`/api/runs/${run.run}/stop`, {})
    .then(() => stop.textContent = 'Stopping…', error => stop.replaceWith(failure(error)))}, 'Stop and keep the pages so far');
  return h('article.live', title(`Run ${run.run} · crawling`, run.url, null, stop), meter, figures,
    card('Top pages so far', 'The ranks that the crawl would have if it stopped here.', leaders), trouble);
}

const moverColumns = [
  {name: 'Page', wide: true, cell: m => m.url}, numberColumn('Before', m => m.rank_before, format.rank, {minor: true}),
  numberColumn('After', m => m.rank, format.rank), {name: 'Change', number: true, key: m => m.rank / m.rank_before, cell: m => format.change(m.rank_before, m.rank)},
];

async function whatIfView(_, id) {
  const run = await api(`/api/runs/${id}/status`), result = h('article');
  return h('article', title(`Run ${run.run} · ${run.url}`, 'What if…', 'Exact ranks after a change. Name pages by URL or by path.',
    h('a.button', {href: `#/runs/${run.run}`}, 'Back to the report')),
  card('Changes', null, form('Rank', async values => {
    result.replaceChildren();
    const r = await api(`/api/runs/${run.run}/whatif?limit=200`,
      {add: linesOf(values.add), remove: linesOf(values.remove), delete: linesOf(values.delete), boost: values.boost.trim()});
    result.append(...[...(r.warnings ?? []).map(text => notice('warning', text)),
      r.boost && card('The best new links', 'Each on top of those before, with the boosted page’s rank.',
        table([{name: 'Link from', wide: true, cell: b => b.from}, ...moverColumns.slice(1)], r.boost, {none: 'No new link would raise it.'})),
      card('Biggest movers', `Error bound: ${format.bound(r.solver.error_bound)}. ${validationText(r.validation)}`,
        table(moverColumns, [...r.deleted ?? [], ...r.movers]))].filter(Boolean));
  },
  field('Add links: FROM TO, one a line', textarea('add', 3, {placeholder: '/ /pricing/'})), field('Remove links', textarea('remove', 3)),
  field('Delete pages', textarea('delete', 3)), h('div.full'), field('Find the links that would raise this page most', input('boost', {placeholder: '/pricing/'}), '.grow'))),
  result);
}
