const campaignLink = entry => h('a', {href: `#/campaigns/${entry.campaign}`}, `Campaign ${entry.campaign}`);

function campaignForm() {
  return form('Audit the sites', async values => {
    const started = await api('/api/campaigns', {
      placements: await base64(values.placements), name: values.placements.name,
      settings: {'max-sites': values.sites, 'max-pages': values.pages, layout: values.layout, 'allow-private': values.addresses === 'any'},
    });
    go(`/campaigns/${started.campaign}`);
  },
  field('Placement report: CSV, xlsx or a list of URLs', input('placements', {type: 'file', required: true}), '.grow'),
  field('Sites', input('sites', {type: 'number', min: 1, value: 100, required: true})),
  field('Pages on each', input('pages', {type: 'number', min: 1, value: 500, required: true})),
  field('Pages to measure', input('layout', {type: 'number', min: 0, value: 0, required: true})),
  field('Addresses', select('addresses', [['public', 'public only'], ['any', 'private too']])));
}

async function campaignsView(signal) {
  const [entries, sites] = await Promise.all([api('/api/campaigns?limit=500'), api('/api/sites?limit=10000')]);
  const scheduled = sites.filter(site => site.campaign);
  const start = (site, button) => api(`/api/sites/${encodeURIComponent(site.name)}/crawl`, {})
    .then(() => setTimeout(() => signal.aborted || route(), 1000), error => button.replaceWith(failure(error)));
  return h('article', title(null, 'Which sites should you stop paying?', 'Upload the placement report of your ad platform, as it is.'),
    card('New campaign', null, campaignForm()),
    scheduled.length > 0 && card('Scheduled', null, table([
      {name: 'Name', wide: true, cell: s => s.name},
      {name: 'Schedule', cell: s => [s.schedule || 'none', s.next && h('small', `next ${format.time(s.next)}`)]},
      {name: 'Audit', cell: s => s.busy ? badge('busy', 'running') : h('button', {type: 'button', onclick: event => start(s, event.target)}, 'Start')},
    ], scheduled)),
    card('Campaigns', null, table([
      {name: 'Campaign', key: e => e.campaign, cell: campaignLink},
      {name: 'Report', wide: true, cell: e => [e.name || e.source, e.name && h('small', e.source)]},
      {name: 'Started', minor: true, cell: e => format.time(e.started)}, {name: 'Status', cell: e => badge(e.status)},
      {name: 'Sites', number: true, minor: true, cell: e => `${format.count(e.done)} of ${format.count(e.sites)}`},
    ], entries, {none: 'No campaigns yet.'})));
}

async function savedCampaignView(signal, id) {
  const entry = await api(`/api/campaigns/${id}/status`), path = `/api/campaigns/${entry.campaign}`;
  if (entry.status === 'running') return liveCampaignView(signal, entry, path);
  const resume = h('button', {type: 'button', onclick: () => api(`${path}/resume`, {}).then(route, error => resume.replaceWith(failure(error)))}, 'Go on');
  return campaignView(await api(`${path}/view`), {
    actions: [
      h('a.button', {href: `${path}/exclusions`, download: ''}, 'Download exclusions'), h('a.button', {href: `${path}/report`, download: ''}, 'Download report'),
      entry.status === 'interrupted' && resume,
    ],
    runLink: run => runLink({run}),
  });
}

function liveCampaignView(signal, first, path) {
  const meter = h('progress', {'aria-label': 'Sites audited'}), figures = h('div'), soFar = h('div', empty('No site is done yet.')), trouble = h('div');
  let drawn = 0;
  async function draw(entry) {
    Object.assign(meter, {max: entry.sites, value: entry.done});
    figures.replaceChildren(tiles(['Audited', format.count(entry.done), `of ${format.plural(entry.sites, 'site')}`],
      ['Time', format.seconds((Date.now() - new Date(entry.started)) / 1000)]));
    if (entry.done === drawn) return;
    drawn = entry.done;
    const {sites} = await api(`${path}?limit=10`);
    soFar.replaceChildren(table([
      {name: 'Site', wide: true, cell: site => [site.site, h('small', site.reason)]}, {name: 'Advice', cell: adviceBadge},
      numberColumn('Cost at risk', site => site.cost_at_risk, format.money),
    ], sites.filter(hasEvidence), {none: 'Nothing is at risk so far.'}));
  }
  async function follow() {
    if (signal.aborted) return;
    try {
      const entry = await api(`${path}/status`);
      if (entry.status !== 'running') return signal.aborted || route();
      await draw(entry);
      trouble.replaceChildren();
    } catch (error) {
      trouble.replaceChildren(notice('warning', `${sentence(error.message)}. Trying again…`));
    }
    setTimeout(follow, 1000);
  }
  follow();
  const stop = h('button.stop', {type: 'button', onclick: () => api(`${path}/stop`, {})
    .then(() => stop.textContent = 'Stopping…', error => stop.replaceWith(failure(error)))}, 'Stop and keep the sites so far');
  return h('article.live', title(`Campaign ${first.campaign} · auditing`, first.name || first.source, null, stop), meter, figures,
    card('The worst sites so far', null, soFar), trouble);
}
