const findingTitles = {
  'unauthorized-seller': 'Seller not in ads.txt', 'spend-on-unlinked-page': 'Spend on an unlinked page',
  'spend-on-missing-page': 'Spend on a missing page', 'hidden-slot': 'Hidden ad slot', 'ads-on-link-farm': 'Ads on a likely link farm',
  'ad-heavy-thin-page': 'Many ads, little text', 'ads-on-error-page': 'Ads on an error page', 'ads-on-high-spam-mass': 'Ads on a page of high spam mass',
  'ads-on-unlinked-page': 'Ads on an unlinked page', 'direct-seller-is-intermediary': 'A direct seller is an intermediary',
  'direct-seller-has-other-owner': 'A direct seller has another owner', 'seller-not-in-sellers-json': 'Seller not in sellers.json',
  'ads-on-noindex-page': 'Ads on a noindex page', 'ads-txt-fault': 'Fault in ads.txt', 'ads-txt-missing': 'No ads.txt',
};

const sellerBadge = authorized => authorized == null ? badge('cannot be checked', 'low') : authorized ? badge('authorised', 'done') : badge('not authorised', 'high');

function findingsTable(findings, site, options) {
  return table([
    {name: 'Severity', cell: f => badge(f.severity)},
    {name: 'Finding', wide: true, cell: f => [h('b', findingTitles[f.code] ?? f.code), ' ', site ? site.linkTo(f.url) : h('span.url', f.url),
      h('small', site ? site.short(f.detail) : f.detail)]},
    numberColumn('Rank', f => f.rank || null, format.rank, {minor: true}),
  ], findings, options);
}

function adCards(site) {
  const {audit, counts} = site.data, minor = {minor: true};
  const page = {name: 'Page', wide: true, cell: row => site.linkTo(row.url)};
  return [
    audit.ads.pages > 0 && columns(
      card('Ad networks', `Reach is ${audit.ads.reach_model}.`, table([
        {name: 'Network', wide: true, cell: n => n.name}, numberColumn('Pages', n => n.pages),
        numberColumn('Rank', n => site.shareOf(page => site.adsOf(page).networks.includes(n.name)), format.percent), numberColumn('Reach', n => n.reach, format.percent),
      ], audit.ads.networks, {size: 6})),
      card('Seller accounts', 'Seen on the pages, and held against ads.txt.', table([
        {name: 'Account', wide: true, cell: s => `${s.system}, ${s.id}`}, numberColumn('Pages', s => s.pages, format.count, minor),
        {name: 'In ads.txt', cell: s => sellerBadge(s.authorized)},
      ], audit.sellers, {size: 6, none: 'The pages name no account.'}))),
    audit.ads.pages > 0 && columns(
      card('Best pages for a placement', 'Most reader rank for each slot, and no finding.', table([
        page, numberColumn('Slots', p => p.slots, slots => slots || 'unknown'), numberColumn('Rank', p => p.reader_rank ?? p.rank, format.rank),
      ], audit.ads.best_pages, {size: 5, none: 'Every page with ads drew a finding, or is no page to read.'})),
      audit.advertisers.map(c => card(`Campaign: ${c.domain}`,
        `On ${format.plural(counts[`campaign ${c.domain}`], 'page')} with ${format.percent(c.rank_share)} of the rank; reach ${format.percent(c.reach)}.`,
        table([page, {name: 'As', minor: true, cell: s => s.kind}, numberColumn('Rank', s => s.rank, format.rank)], c.pages,
          {size: 5, total: counts[`campaign ${c.domain}`], none: 'No page leads there, though a network may still serve its ads.'})))),
    placementCard(site),
  ];
}

function placementCard(site) {
  const {audit, counts} = site.data, spend = audit.placement_summary;
  if (!spend) return audit.ads.pages > 0 && card('Placements', null, empty('No placement report was given. Audit with one to see where the money went.'));
  const figures = [numberColumn('Impressions', t => t.impressions), numberColumn('Cost', t => t.cost, format.money)];
  const totals = (name, write, rows) => table([{name, wide: true, cell: t => write(t.name)}, numberColumn('Rows', t => t.placements, format.count, {minor: true}), ...figures],
    rows.filter(t => t.placements), {none: 'No placement is on a ranked page.'});
  return card('Placements', 'Your report, joined to the crawl.',
    columns(totals('State', badge, spend.by_state), totals('Rank decile', name => ({1: '1 (top tenth)', 10: '10 (lowest tenth)'})[name] ?? name, spend.by_decile)),
    table([
      {name: 'Placement', wide: true, cell: p => [site.linkTo(p.page ?? p.url), h('small', p.reason)]}, {name: 'State', key: p => p.state, cell: p => badge(p.state)},
      numberColumn('Percentile', p => p.percentile, Math.floor, {minor: true}), {...figures[0], minor: true}, figures[1],
    ], audit.placements, {total: counts.placements}));
}
