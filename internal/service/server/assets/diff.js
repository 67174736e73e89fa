async function diffView(_, before, after) {
  const most = 10000, d = await api(`/api/diff?before=${before}&after=${after}&limit=${most}`);
  const length = list => format.count(list.length) + (list.length === most ? '+' : '');
  const page = {name: 'Page', wide: true, cell: row => row.url ?? row};
  const beforeAndAfter = [{name: 'Before', cell: c => c.before}, {name: 'After', cell: c => c.after}];
  const listed = (heading, hint, cols, rows) => rows.length > 0 && card(heading, hint, table(cols, rows));
  const cards = [
    d.new_findings.length > 0 && card('New findings', null, findingsTable(d.new_findings)),
    listed('New broken links', null, [page, {name: 'Status', cell: b => badge(b.status || b.problem, 'high')}], d.new_broken),
    listed('Campaigns gone', null, [page, {name: 'Advertiser', cell: c => c.advertiser}], d.campaigns_gone),
    listed('Rank movers', null, moverColumns, d.changed), listed('Added', null, [page], d.added), listed('Removed', null, [page], d.removed),
    listed('Not reached', 'The later crawl stopped short or met an outage, so these may well still exist.', [page], d.unconfirmed),
    listed('Ads', null, [page, ...beforeAndAfter], d.ads),
    listed('Sellers', null, [{name: 'Account', wide: true, cell: s => `${s.system}, ${s.id}`}, ...beforeAndAfter], d.sellers),
    d.resolved_findings.length > 0 && card('Resolved findings', null, findingsTable(d.resolved_findings)),
  ].filter(Boolean);
  return h('article.diff', title('Changes', `From run ${d.before} to run ${d.after}`, null,
    [d.before, d.after].map(run => h('a.button', {href: `#/runs/${run}`}, `Report of run ${run}`))),
  d.warnings.map(text => notice('warning', sentence(text))),
  tiles(['Added', length(d.added)], ['Removed', length(d.removed)], d.unconfirmed.length > 0 && ['Not reached', length(d.unconfirmed)], ['Moved in rank', length(d.changed)],
    ['Newly broken', length(d.new_broken)], ['New findings', length(d.new_findings)]),
  cards.length ? cards : empty('Nothing changed between these runs.'));
}
