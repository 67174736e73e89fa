const runLink = run => h('a', {href: `#/runs/${run.run}`}, `Run ${run.run}`);
const statusBadge = run => run.status === 'done' && !run.complete ? badge('cut short', 'medium') : badge(run.status);

function crawlForm() {
  return form('Start crawl', async values => {
    const started = await api('/api/runs', {
      url: values.url, advertisers: values.advertiser ? [values.advertiser] : [], placements: await base64(values.placements),
      settings: {'max-pages': values.pages, damping: values.damping, model: values.model,
        render: values.reading === 'rendered', layout: values.layout || 0, 'paid-query': values.paid},
    });
    go(`/runs/${started.run}`);
  },
  field('Start page', input('url', {required: true, placeholder: 'https://blog.example/', inputmode: 'url'}), '.grow'),
  field('Page limit', input('pages', {type: 'number', min: 1, value: 100000, required: true})),
  field('Damping', input('damping', {type: 'number', min: 0, max: 0.999999, step: 'any', value: 0.85, required: true})),
  field('Model', select('model', [['links', 'all links alike'], ['reader', 'readers']])),
  field('Read pages', select('reading', [['served', 'as served'], ['rendered', 'with JavaScript']])),
  h('div.full', h('details', h('summary', 'Your campaign (optional)'), h('div.fields',
    field('Advertiser domain', input('advertiser', {placeholder: 'shop.example'}), '.grow'),
    field('Placement report: CSV, xlsx or a list of URLs', input('placements', {type: 'file'}), '.grow'),
    field('Pages to measure', input('layout', {type: 'number', min: 0, max: 1000, value: 0})),
    field('Query of a paid visit', input('paid', {placeholder: 'utm_source=taboola'}))))));
}

function sitesTable(sites, refresh) {
  const start = (site, button) => api(`/api/sites/${encodeURIComponent(site.name)}/crawl`, {}).then(refresh, error => button.replaceWith(failure(error)));
  return table([
    {name: 'Site', wide: true, key: s => s.name, cell: s => [h('a', {href: `#/sites/${encodeURIComponent(s.name)}`}, s.name), h('small', s.url)]},
    {name: 'Schedule', minor: true, cell: s => [s.schedule || 'none', s.next && h('small', `next ${format.time(s.next)}`)]},
    {name: 'Latest', cell: s => s.latest ? [runLink(s.latest), h('small', statusBadge(s.latest))] : 'never'},
    {name: 'Crawl', cell: s => s.busy ? badge('busy', 'running') : h('button', {type: 'button', onclick: event => start(s, event.target)}, 'Start')},
  ], sites, {none: 'No sites are scheduled. Start the server with --config FILE to list some.', search: sites.length > 10 && (s => `${s.name} ${s.url}`.toLowerCase())});
}

function runsTable(runs) {
  return table([
    {name: 'Run', key: r => r.run, cell: runLink},
    {name: 'Site', wide: true, cell: r => [r.site || r.url, h('small', r.error ?? (r.site ? r.url : null))]},
    {name: 'Started', minor: true, cell: r => format.time(r.started)}, {name: 'Status', cell: statusBadge},
    numberColumn('Pages', r => r.page_count), numberColumn('Broken', r => r.broken_count, format.count, {minor: true}),
    numberColumn('Rank with ads', r => r.ad_rank_share, format.percent, {minor: true}),
  ], runs, {none: 'No runs yet. Start a crawl above.'});
}

// historyCards compare and chart the runs of the site that was crawled last.
function historyCards(runs) {
  const usable = runs.filter(r => r.status !== 'running' && r.page_count);
  if (usable.length < 2) return null;
  const same = usable.filter(r => r.url === usable[0].url), finished = same.filter(r => r.status === 'done').reverse();
  const choice = (name, chosen) => Object.assign(select(name, usable.map(r => [r.run, `${r.run}: ${r.site || r.url}`])), {value: chosen.run});
  const trend = (name, value) => lines(`${name} over runs`, {type: 'category'}, [{name, points: finished.map(r => [`run ${r.run}`, value(r)])}], 'low');
  return h('article',
    card('Trend', usable[0].site || usable[0].url, finished.length < 2 ? empty('A trend needs two finished runs of the site.') : h('div.trends',
      trend('pages', r => r.page_count), trend('broken links', r => r.broken_count), trend('% of rank with ads', r => r.ad_rank_share == null ? null : +(100 * r.ad_rank_share).toFixed(1)))),
    card('Compare two runs', 'Pages added and removed, rank movers, and changes to ads.', form('Compare', v => go(`/diff/${v.before}/${v.after}`),
      field('Earlier', choice('before', same[1] ?? usable[1]), '.grow'), field('Later', choice('after', usable[0]), '.grow'))));
}

// homeView shows every site, or one. It redraws its lists only when they have changed.
async function homeView(signal, name) {
  const lists = h('article');
  let drawn;
  async function refresh() {
    const [sites, runs] = await Promise.all([api('/api/sites?limit=10000'), api(`/api/runs?limit=500&site=${encodeURIComponent(name ?? '')}`)]);
    const state = JSON.stringify([sites, runs], (key, value) => key === 'seconds' ? undefined : value);
    if (state === drawn) return;
    drawn = state;
    lists.replaceChildren(...[card('Sites', null, sitesTable(sites.filter(s => !s.campaign && (!name || s.name === name)), refresh)),
      card('Runs', runs.length === 500 && 'The latest 500.', runsTable(runs)), historyCards(runs)].filter(Boolean));
  }
  await refresh();
  const timer = setInterval(() => signal.aborted ? clearInterval(timer) : lists.querySelector(':is(input, select):focus') || refresh().catch(error => {
    drawn = null;
    lists.replaceChildren(failure(error));
  }), 3000);
  return h('article', name ? title('Site', name) : [title(null, 'Crawl, rank and audit a site', 'Ranks are computed while the pages arrive.'),
    card('New crawl', null, crawlForm())], lists);
}
