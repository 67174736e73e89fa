function headline(data, site) {
  const {counts, audit} = data, pages = format.plural(site.all.length, 'page');
  const findings = `The audit has ${format.plural(counts.findings, 'finding')}, ${counts.high || 'none'} of high severity.`;
  if (!data.ads_checked) {
    return `Nobody looked for ads on these ${pages}: the run was made with --no-ads. ${counts.findings ? findings : ''}`;
  }
  const ads = audit.ads.pages
    ? `Ads stand on ${format.count(audit.ads.pages)} of ${pages}, which hold ${format.percent(site.shareOf(page => site.adText(page)))} of the rank.`
    : `The ${data.rendered ? 'rendered' : 'served'} HTML of ${pages} shows no ads.`;
  return `${ads} ${counts.findings ? findings : 'The audit has no findings.'}`;
}

function reportTiles(data, site) {
  const {counts, audit} = data, checked = data.ads_checked;
  return tiles(
    ['Pages', format.count(site.all.length), format.plural(counts.links, 'link')],
    !checked && ['Ads', 'not checked', 'crawl without --no-ads'],
    checked && ['Rank with ads', format.percent(site.shareOf(page => site.adText(page))), format.plural(audit.ads.slots, 'slot')],
    checked && ['Ad reach', format.percent(audit.ads.reach), 'a model, not traffic'],
    (checked || counts.findings > 0) && ['Findings', format.count(counts.findings), `${counts.high ?? 0} high, ${counts.medium ?? 0} medium`],
    data.duplicates?.count > 0 && ['Duplicates', format.count(data.duplicates.count),
      site.model === 'reader' ? 'folded into their originals' : `${format.percent(site.shareOf(page => site.kindOf(page) === 'duplicate'))} of the rank`],
    ['Broken links', format.count(counts.broken), format.plural(counts.orphans, 'orphan')]);
}

function brokenTable(rows, total, site) {
  const sources = b => b.sources.map((source, i) => [i ? ', ' : '', site.linkTo(source.url)]);
  return table([
    {name: 'Page', wide: true, cell: b => [site.linkTo(b.url), h('small', 'from ', sources(b))]},
    {name: 'Status', cell: b => badge(b.status || b.problem, 'high')},
    numberColumn('Rank', b => b.rank, format.rank),
  ], rows, {size: 5, total, none: 'No link is broken.'});
}

const refusedCard = refused => card('Requests that were not let out', 'If pages need a host that is not allowed, add it with --render-allow.', table([
  {name: 'Host', wide: true, cell: r => r.host}, {name: 'Why', cell: r => r.reasons.join(', ')}, numberColumn('Requests', r => r.count),
], refused, {size: 6}));

const models = {
  reader: ['Readers', 'Links in the content count most, and visits begin on content. This is a model, not traffic.'],
  links: ['All links alike', 'Plain PageRank, in which a site’s menus and footer weigh most.'],
};

function modelSwitch(site, choose) {
  const button = ([model, [label]]) =>
    h('button', {type: 'button', name: model, 'aria-pressed': String(model === site.model), onclick: () => choose(model)}, label);
  return h('p.models', {role: 'group', 'aria-label': 'Ranking model'}, Object.entries(models).map(button), h('small', models[site.model][1]));
}

// reportView opens with the reader model where the run has it, as that is the one to choose pages by.
function reportView(data, ...actions) {
  const view = h('div');
  function show(model) {
    view.replaceChildren(modelView(new Site(data, model), actions, chosen => {
      show(chosen);
      view.querySelector(`.models [name=${chosen}]`).focus();
    }));
  }
  show('reader');
  return view;
}

function modelView(site, actions, choose) {
  const {data} = site, {counts, audit, solver} = data, spend = spendOf(data);
  const skipped = Object.entries(data.skipped).map(([reason, n]) => `${format.count(n)} (${reason})`).join(', ');
  const moments = key => [[0, 0], ...data.timeline.map(moment => [+moment.seconds.toFixed(3), moment[key]])];
  return h('article.report',
    h('header.title', h('p.eyebrow', [data.run ? `Run ${data.run}` : 'Report', format.time(data.started)].join(' · ')),
      h('h1', data.url), h('p.lead', spend && `${moneyHeadline(spend)} `, headline(data, site)), actions.length > 0 && h('p.actions', actions)),
    !data.complete && notice('warning', `The crawl is incomplete, so these ranks are those of the pages fetched.${skipped && ` Not fetched: ${skipped}.`}`),
    (!solver.converged || data.validation?.agrees === false) && notice('error', 'These ranks did not reach their error bound or failed their check.'),
    [...data.warnings ?? [], ...audit.notes ?? []].map(text => notice('warning', sentence(site.short(text)))),
    spend && moneyCards(spend, site),
    data.pages.other && modelSwitch(site, choose),
    reportTiles(data, site),
    h(counts.findings ? 'div.columns' : 'div',
      site.topCard(),
      counts.findings > 0 && card('Findings', 'Each is evidence, not a verdict of fraud.',
        findingsTable(audit.findings, site, {size: 6, printed: 200, total: counts.findings}))),
    layoutCard(audit.layouts, audit.findings, url => site.linkTo(url)),
    card('Rank by section', data.ads_checked ? 'Area is rank, and colour is ad load.' : 'Area is rank.', site.treemap()),
    columns(card('Rank by click depth', null, site.depthChart()),
      card('Links among the top pages', data.ads_checked ? 'Size is rank. Orange pages carry ads.' : 'Size is rank.', site.mapChart())),
    adCards(site),
    card('All pages', site.kinds.length > 0 && 'Search for kind:content, kind:listing and so on to see one kind.', site.fullTable()),
    columns(
      card('Broken links', 'Worst waste of rank first.', brokenTable(data.broken, counts.broken, site)),
      card('Orphans', 'In a sitemap, and linked from nowhere.', table([{name: 'Page', wide: true, cell: url => site.linkTo(url)}], data.orphans,
        {total: counts.orphans, none: data.complete ? 'None was found.' : 'An incomplete crawl cannot tell.'}))),
    counts.soft_404s > 0 && card('Soft 404s', 'They answer 200, and say that they do not exist.', brokenTable(data.soft_404s, counts.soft_404s, site)),
    card('Fetching against solving',
      `The ${solver.method} method at damping ${solver.damping}` + (data.crawl_seconds ? ` had the ranks ready ${format.seconds(solver.tail_seconds)} after the last page` : '') +
      `. Error bound: ${format.bound(solver.error_bound)}. ${validationText(data.validation)}${solver.reason ? ` (${solver.reason}.)` : ''}`,
      data.timeline.length ? lines('Pages fetched and ranked over time', {type: 'value', name: 'seconds'},
        [{name: 'fetched', points: moments('fetched')}, {name: 'ranked', points: moments('solved')}]) : empty('A run that did not end has no timeline.')),
    data.refused?.length > 0 && refusedCard(data.refused),
    h('p.hint', audit.layouts
      ? 'This report gives no figure for real ads, real viewability, refresh by the ad server, or traffic: none of them can be seen from outside.'
      : 'No page was measured in a browser, so this report gives no figure for density or refresh. Real viewability and traffic cannot be seen from outside.'));
}
