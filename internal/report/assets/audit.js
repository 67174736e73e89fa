const findingTitles = {
  'unauthorized-seller': 'Seller not in ads.txt', 'spend-on-unlinked-page': 'Spend on an unlinked page',
  'spend-on-missing-page': 'Spend on a missing page', 'hidden-slot': 'Hidden ad slot', 'ads-on-link-farm': 'Ads on a likely link farm',
  'ad-heavy-thin-page': 'Many ads, little text', 'ads-on-error-page': 'Ads on an error page', 'ads-on-high-spam-mass': 'Ads on a page of high spam mass',
  'ads-on-unlinked-page': 'Ads on an unlinked page', 'direct-seller-is-intermediary': 'A direct seller is an intermediary',
  'direct-seller-has-other-owner': 'A direct seller has another owner', 'seller-not-in-sellers-json': 'Seller not in sellers.json',
  'ads-on-noindex-page': 'Ads on a noindex page', 'ads-txt-fault': 'Fault in ads.txt', 'ads-txt-missing': 'No ads.txt',
  'high-ad-density': 'High ad density', 'fast-refresh': 'Fast refresh', 'large-sticky-ad': 'Large sticky ad', 'stacked-slots': 'Stacked slots',
  'more-ads-for-paid-visits': 'More ads for paid visits', 'paid-pages-on-side-subdomain': 'Paid pages on a side subdomain',
  'more-ads-on-paid-pages': 'Far more ads on paid pages',
};

const sellerBadge = authorized => authorized == null ? badge('cannot be checked', 'low') : authorized ? badge('authorised', 'done') : badge('not authorised', 'high');

// findingPages folds away the list of a finding that stands for many pages.
function findingPages(finding, site) {
  const {urls = [], page_count: count = urls.length} = finding;
  if (urls.length < 2) return null;
  const link = url => h('li', site ? site.linkTo(url) : h('span.url', url));
  return h('details.pages', h('summary', format.plural(count, 'page')),
    h('ul', urls.map(link), count > urls.length && h('li', `and ${format.count(count - urls.length)} more`)));
}

function findingsTable(findings, site, options) {
  return table([
    {name: 'Severity', cell: f => badge(f.severity)},
    {name: 'Finding', wide: true, cell: f => [h('b', findingTitles[f.code] ?? f.code), ' ', site ? site.linkTo(f.url) : h('span.url', f.url),
      h('small', site ? site.short(f.detail) : f.detail), findingPages(f, site)]},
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
      ], audit.ads.best_pages, {size: 5, none: 'Every page with ads drew a finding, or is no page to read.'}))),
    audit.advertisers.map(campaign => campaignCard(campaign, site)),
    placementCard(site),
  ];
}

function campaignCard(campaign, site) {
  const {counts} = site.data, ads = counts[`campaign ${campaign.domain}`], links = counts[`links to ${campaign.domain}`];
  const sightings = (rows, total) => table([
    {name: 'Page', wide: true, cell: s => site.linkTo(s.url)}, {name: 'As', minor: true, cell: s => s.kind}, numberColumn('Rank', s => s.rank, format.rank),
  ], rows, {size: 5, total, none: 'No ad leads there, though a network may still serve some.'});
  return card(`Campaign: ${campaign.domain}`,
    `On ${format.plural(ads, 'page')} with ${format.percent(campaign.rank_share)} of the rank; reach ${format.percent(campaign.reach)}.`,
    sightings(campaign.pages, ads),
    links > 0 && [h('p.hint', `Plain links, on ${format.plural(links, 'page')}, are not counted as ads.`), sightings(campaign.plain_links, links)]);
}

// A ranked placement is shown in green only if nothing was found on its page.
const placementBadge = p => p.state === 'ranked' && p.severity ? badge('ranked, flagged', p.severity) : badge(p.state);

function placementCard(site) {
  const {audit, counts} = site.data, spend = audit.placement_summary;
  if (!spend) return audit.ads.pages > 0 && card('Placements', null, empty('No placement report was given. Audit with one to see where the money went.'));
  const figures = [numberColumn('Impressions', t => t.impressions), numberColumn('Cost', t => t.cost, format.money)];
  const totals = (name, write, rows) => table([{name, wide: true, cell: t => write(t.name)}, numberColumn('Rows', t => t.placements, format.count, {minor: true}), ...figures],
    rows.filter(t => t.placements), {none: 'No placement is on a ranked page.'});
  return card('Placements', 'Your report, joined to the crawl.',
    columns(totals('State', name => badge(name, name === 'ranked' ? 'plain' : name), spend.by_state), totals('Rank decile', name => ({1: '1 (top tenth)', 10: '10 (lowest tenth)'})[name] ?? name, spend.by_decile)),
    table([
      {name: 'Placement', wide: true, cell: p => [p.url ? site.linkTo(p.page ?? p.url) : 'No name', h('small', p.reason ?? p.findings?.map(code => findingTitles[code] ?? code).join('; '))]}, {name: 'State', key: p => p.state, cell: placementBadge},
      numberColumn('Percentile', p => p.percentile, Math.floor, {minor: true}), {...figures[0], minor: true}, figures[1],
    ], audit.placements, {total: counts.placements}));
}

// A sign stands before the amount, and a code after it.
const withCurrency = (amount, currency = '') => currency.length === 1 ? currency + amount : `${amount} ${currency}`.trim();

// spendMeasure counts placements in their cost, or else in their impressions, or else in rows.
function spendMeasure(spend) {
  if (spend.columns.cost) return {of: t => t.cost, write: n => withCurrency(format.money(n), spend.currency)};
  if (spend.columns.impressions) return {of: t => t.impressions, write: n => format.plural(n, 'impression')};
  return {of: t => t.placements, write: n => format.plural(n, 'row')};
}

// An audit that an earlier release saved has no such sums.
const spendOf = data => data.audit.placement_summary?.total ? data.audit.placement_summary : null;

function moneyHeadline(spend) {
  const {of, write} = spendMeasure(spend);
  return `Of ${write(of(spend.total))} in your placement report, ${write(of(spend.with_finding))} went to pages with a finding.`;
}

function moneyCards(spend, site) {
  const {of, write} = spendMeasure(spend), whole = of(spend.total) || 1;
  const tile = (label, amount, hint) => [label, write(amount), `${format.percent(amount / whole)} ${hint}`];
  const read = Object.entries(spend.columns).map(([what, name]) => `${what === 'url' ? 'address' : what} from “${name}”`).join(', ');
  return [
    tiles(
      [spend.columns.cost ? 'Cost' : 'Bought', write(of(spend.total)), format.plural(spend.total.placements, 'placement')],
      tile('On pages with a finding', of(spend.with_finding), 'of the whole'),
      tile('At risk', of(spend.at_risk), 'under a medium or high finding'),
      spend.not_judged && tile('Not judged', of(spend.not_judged), 'elsewhere, or on no known page')),
    card('What to do', `A placement may be under several findings.${read && ` The report gave the ${read}.`}`, table([
      {name: 'Severity', cell: a => badge(a.severity)},
      {name: 'Finding', wide: true, cell: a => [h('b', findingTitles[a.name] ?? a.name), ' ', site.linkTo(a.url), h('small', a.advice)]},
      numberColumn('At stake', of, write),
    ], spend.actions, {size: 6, none: 'Nothing was found.'})),
  ];
}
