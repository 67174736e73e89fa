// The report of a campaign: the money, the worst sites, and the evidence for each.

const adviceKinds = {exclude: 'high', review: 'medium', keep: 'done', unknown: 'low'};
const adviceBadge = site => badge(site.advice, adviceKinds[site.advice]);
const hasEvidence = site => site.advice === 'exclude' || site.advice === 'review' || site.cost_at_risk > 0 || site.impressions_at_risk > 0;

// campaignMeasure counts in cost, or else in impressions. A plain list of addresses has neither.
function campaignMeasure(data) {
  if (data.columns.cost) {
    return {name: 'Cost', of: m => m.cost, atRisk: m => m.cost_at_risk, write: n => withCurrency(format.money(n), data.currency)};
  }
  if (data.columns.impressions) return {name: 'Impressions', of: m => m.impressions, atRisk: m => m.impressions_at_risk, write: format.count};
  return {name: 'Rows', of: m => m.rows, atRisk: () => null, write: format.count};
}

function campaignHeadline(data, measure) {
  const sites = advice => data.by_advice[advice]?.sites ?? 0, atRisk = measure.atRisk(data.total);
  const unit = measure.name === 'Impressions' ? ' impressions' : '';
  const money = atRisk == null ? '' : `Of ${measure.write(measure.of(data.total))}${unit}, ${measure.write(atRisk)} ${unit ? 'are' : 'is'} at risk. `;
  const advice = sites('exclude') + sites('review') > 0
    ? `We advise excluding ${format.plural(sites('exclude'), 'site')}, and reviewing ${sites('review') || 'none'}.`
    : `None of the ${format.plural(sites('keep'), 'site')} that could be audited draws advice against it.`;
  return money + advice;
}

function campaignTiles(data, measure) {
  const whole = measure.of(data.total) || 1, atRisk = measure.atRisk(data.total);
  const part = (label, advice) => {
    const tally = data.by_advice[advice], amount = tally ? measure.of(tally) : 0;
    return [label, measure.write(amount), `${format.percent(amount / whole)}, on ${format.plural(tally?.sites ?? 0, 'site')}`];
  };
  return tiles(
    [measure.name, measure.write(measure.of(data.total)), format.plural(data.site_count, 'site')],
    atRisk != null && ['At risk', measure.write(atRisk), `${format.percent(atRisk / whole)} of the whole`],
    part('Exclude', 'exclude'), part('Review', 'review'), part('Not judged', 'unknown'));
}

const sharedText = relation => [
  relation.owner && `the owner ${relation.owner}`,
  relation.direct_accounts && `${format.plural(relation.direct_account_count, 'DIRECT account')} (${relation.direct_accounts.join('; ')})`,
].filter(Boolean).join(', and ');

const plainURL = url => h('span.url', url);

function evidenceCard(site, data, measure, runLink) {
  const ties = data.related.filter(relation => relation.sites.includes(site.site)).slice(0, 3);
  const others = relation => format.clip(relation.sites.filter(name => name !== site.site).join(', '), 200);
  const atRisk = measure.atRisk(site);
  return h('section.card.evidence', {tabindex: -1},
    h('h2', site.site, ' ', adviceBadge(site)),
    h('p.hint', atRisk != null && `${measure.write(atRisk)} of ${measure.write(measure.of(site))} at risk. `,
      `${format.plural(site.pages, 'page')} crawled${site.complete ? ', the whole site' : ', not the whole site'}. `, site.run && runLink(site.run)),
    h('ul.grounds',
      site.advice === 'unknown' && h('li', `${sentence(site.reason)}.`),
      site.grounds?.map(ground => h('li', sentence(ground.detail), '. See ', plainURL(ground.url))),
      ties.map(relation => h('li', `It shares ${sharedText(relation)} with ${others(relation)}.`))),
    h(site.flagged ? 'div.columns' : 'div',
      h('div', table([
        {name: 'Severity', cell: f => badge(f.severity)},
        {name: 'Finding', wide: true, cell: f => [h('b', findingTitles[f.code] ?? f.code), ' ', plainURL(f.url), h('small', f.detail), findingPages(f)]},
      ], site.findings, {size: 4})),
      site.flagged && h('div', table([
        {name: 'Flagged page', wide: true, cell: p => [plainURL(p.url), h('small', p.findings.map(code => findingTitles[code] ?? code).join('; '))]},
        data.columns.cost && numberColumn('Cost', p => p.cost || null, measure.write),
      ].filter(Boolean), site.flagged, {size: 4}))),
    data.layouts[site.site]?.map(measurement => measuredPage(measurement, site.findings, plainURL)));
}

function campaignView(data, {actions = [], runLink = run => `Run ${run}.`} = {}) {
  const measure = campaignMeasure(data), flagged = data.sites.filter(hasEvidence);
  const cards = new Map(flagged.map(site => [site, evidenceCard(site, data, measure, runLink)]));
  // On the web page the address names the view, so this cannot be a link to a fragment.
  const name = site => cards.has(site)
    ? h('button.link', {type: 'button', onclick() { cards.get(site).scrollIntoView(); cards.get(site).focus({preventScroll: true}); }}, site.site)
    : h('span.url', site.site);
  const why = site => site.reason && (site.state === 'audited' ? site.reason : `${site.state}: ${site.reason}`);
  const siteColumns = [
    {name: 'Site', wide: true, key: site => site.site, cell: site => [name(site), h('small', why(site))]},
    {name: 'Advice', key: site => site.advice, cell: adviceBadge},
    numberColumn(measure.name, measure.of, measure.write, {minor: true}),
    measure.atRisk(data.total) != null && numberColumn('At risk', measure.atRisk, measure.write),
  ].filter(Boolean);
  return h('article.report',
    h('header.title', h('p.eyebrow', [data.campaign ? `Campaign ${data.campaign}` : 'Campaign', format.time(data.started)].join(' · ')),
      h('h1', data.name || data.source), h('p.lead', campaignHeadline(data, measure)), actions.length > 0 && h('p.actions', actions)),
    data.pending > 0 && notice('warning', `This campaign is not finished: ${format.plural(data.pending, 'site')} still to be audited.`),
    campaignTiles(data, measure),
    card('The worst sites', 'Most money at risk first. Choose one for its evidence.',
      table(siteColumns, flagged.slice(0, 10), {none: 'No site has money at risk.'})),
    (data.notes ?? []).map(text => notice('warning', sentence(text))),
    card('All sites', 'A site that could not be audited is unknown, which does not mean that it is sound.',
      table(siteColumns, data.sites, {size: 15, printed: 200, total: data.site_count,
        search: data.sites.length > 15 && (site => `${site.site} ${site.advice} ${site.state}`.toLowerCase())})),
    data.related.length > 0 && card('Related sites', 'As their ads.txt files say. Honest publishers have several sites too, so this changes no advice.',
      table([{name: 'Sites', wide: true, cell: r => [format.clip(r.sites.join(', '), 300), h('small', `share ${sharedText(r)}`)]}], data.related, {size: 5})),
    [...cards.values()],
    h('p.hint', 'Money at risk went to pages with a medium or high finding, or to a site to exclude. Findings are evidence, not verdicts of fraud. ' +
      'They show the sites as they were on this day, which may differ from when the ads ran.'));
}
