// Site wraps a report's columns, as one of the two models ranks them. A page is its place in the columns.
class Site {
  constructor(data, model) {
    const {pages} = data, ranks = pages.other?.model === model ? pages.other : pages;
    Object.assign(this, pages, {given: null, targets: null}, ranks);
    this.data = data;
    this.all = this.url.map((_, page) => page);
    if (ranks !== pages) this.all.sort((a, b) => this.rank[b] - this.rank[a] || a - b);
    this.highest = this.rank[this.all[0]];
  }

  shareOf(holds) { return this.all.reduce((sum, page) => holds(page) ? sum + this.rank[page] : sum, 0); }
  kindOf(page) { return this.kinds[this.kind?.[page]]; }

  address(page) { return this.url[page].startsWith('/') ? this.origin + this.url[page] : this.url[page]; }
  short(text) { return text.replaceAll(`${this.origin}/`, '/'); }
  adsOf(page) { return this.ad_kinds[this.ads[page]]; }

  adText(page) {
    const ads = this.adsOf(page);
    return {unchecked: '', none: '', loader: 'loader', slots: format.plural(ads.slots, 'slot')}[ads.state];
  }

  link(page) { return h('button.link', {type: 'button', onclick: () => this.showDetail(page)}, this.url[page]); }

  // linkTo opens a URL's detail if it was ranked.
  linkTo(url) {
    this.places ??= new Map(this.url.map((path, page) => [path, page]));
    const page = this.places.get(this.short(url));
    return page == null ? h('span.url', this.short(url)) : this.link(page);
  }

  pageColumn() {
    return {name: 'Page', wide: true, key: page => this.url[page], cell: page => [this.link(page), h('small', this.title[page])]};
  }

  rankColumn() {
    return {name: 'Rank', number: true, key: page => this.rank[page], cell: page => bar(this.rank[page] / this.highest, format.rank(this.rank[page]))};
  }

  // topCard shows the top content, or the top pages of a run that has none.
  topCard() {
    const content = this.all.filter(page => this.kindOf(page) === 'content');
    const ranking = this.model === 'reader' ? 'reader rank' : 'link rank';
    const rows = table([this.pageColumn(), this.rankColumn()], (content.length ? content : this.all).slice(0, 8));
    return content.length
      ? card('Top content', `The pages to read, by their share of all ${ranking}. Choose one for its detail.`, rows)
      : card('Top pages', `By their share of all ${ranking}. Choose one for its detail.`, rows);
  }

  fullTable() {
    const text = [], minor = {minor: true};
    return table([
      this.pageColumn(), this.rankColumn(),
      this.kinds.length > 0 && {name: 'Kind', minor: true, key: page => this.kindOf(page), cell: page => this.kindOf(page)},
      numberColumn('Depth', page => this.depth[page], String, minor),
      numberColumn('Status', page => this.status[page], status => status >= 400 || !status ? badge(status || 'none', 'high') : status, minor),
      numberColumn('Links in', page => this.in[page], format.count, minor), numberColumn('Links out', page => this.out[page], format.count, minor),
      this.data.ads_checked && {name: 'Ads', number: true, minor: true, key: page => this.adsOf(page).slots + (this.adText(page) ? 0.5 : 0), cell: page => this.adText(page)},
    ].filter(Boolean), this.all, {size: 20, search: page => text[page] ??= `${this.address(page)} ${this.title[page]} kind:${this.kindOf(page)}`.toLowerCase()});
  }

  // totals sums up the pages by a number of theirs.
  totals(keyOf) {
    const totals = [];
    for (const page of this.all) {
      const total = totals[keyOf(page)] ??= {key: keyOf(page), pages: 0, rank: 0, slots: 0, withAds: 0};
      total.pages++;
      total.rank += this.rank[page];
      total.slots += this.adsOf(page).slots;
      total.withAds += this.adText(page) ? 1 : 0;
    }
    return totals.filter(Boolean);
  }

  treemap() {
    const sections = this.totals(page => this.section[page]).sort((a, b) => b.rank - a.rank).slice(0, 150);
    const load = s => Math.max(s.slots, s.withAds) / s.pages, heaviest = Math.max(3, ...sections.map(load));
    const adLoad = s => `, ${format.count(s.withAds)} with ads\n${format.plural(s.slots, 'slot')}`;
    return [chart('Rank by section', c => ({
      tooltip: {formatter: item => item.data.tip ?? ''},
      series: [{
        type: 'treemap', left: 0, right: 0, top: 0, bottom: 0, roam: false, nodeClick: false, breadcrumb: {show: false},
        itemStyle: {borderColor: c.card, gapWidth: 3}, label: {color: c.text, fontSize: 13, lineHeight: 18},
        data: sections.map(s => ({
          name: `${this.sections[s.key]}\n${format.percent(s.rank)}`, value: s.rank,
          itemStyle: {color: echarts.color.lerp(0.85 * load(s) / heaviest, [c.calm, c.warm]), borderRadius: 4},
          tip: `${this.sections[s.key]}\n${format.plural(s.pages, 'page')}${this.data.ads_checked ? adLoad(s) : ''}`,
        })),
      }],
    })), this.data.ads_checked && h('p.scale', 'no ads', h('i'), `${heaviest.toFixed(0)} slots a page`)];
  }

  depthChart() {
    const deepest = 12, depths = this.totals(page => Math.min(this.depth[page], deepest));
    const series = (name, share) => ({type: 'bar', name, barMaxWidth: 28, data: depths.map(d => +(100 * share(d)).toFixed(2))});
    return chart('Rank and pages by click depth', c => ({
      grid: plotArea, legend: legend(c), color: [c.accent, c.calm], tooltip: {trigger: 'axis'},
      xAxis: axis(c, {type: 'category', name: 'clicks from the start page', data: depths.map(d => d.key === deepest ? `${deepest}+` : d.key)}),
      yAxis: axis(c, {axisLabel: {formatter: '{value}%'}}),
      series: [series('share of rank', d => d.rank), series('share of pages', d => d.pages / this.all.length)],
    }));
  }

  mapChart() {
    const mapped = this.all.slice(0, 30);
    const links = this.map.map(link => link.map(page => mapped.indexOf(page))).filter(link => !link.includes(-1));
    const nodes = mapped.map(page => ({name: this.url[page], rank: this.rank[page], warm: this.adText(page)}));
    return linkMap('Links among the top pages', nodes, links, node => this.showDetail(mapped[node]));
  }

  sourcesOf(page) {
    if (!this.rank[page]) return empty(this.kindOf(page) === 'duplicate' ? 'It passes all its rank to its canonical page.' : 'No rank reaches it.');
    const given = (source, i) => this.given ? this.given[page][i] : this.data.solver.damping * this.rank[source] / this.out[source];
    const rows = this.sources[page].map((source, i) => [this.link(source), given(source, i)]);
    const teleport = this.teleport * (this.targets?.[page] ?? 1);
    const rest = this.rank[page] - teleport - rows.reduce((sum, row) => sum + row[1], 0);
    if (rest > 1e-5 * this.rank[page]) rows.push(['All other links', rest]);
    return table([
      {name: 'From', wide: true, cell: row => row[0]},
      {name: 'Part', number: true, cell: row => bar(row[1] / this.rank[page], format.percent(row[1] / this.rank[page]))},
    ], [...rows, ['Random jumps', teleport]]);
  }

  showDetail(page) {
    const path = [], ads = this.adsOf(page), address = this.address(page);
    for (let step = page; step >= 0 && path.length < 50; step = this.parent[step]) path.unshift(step);
    const findings = this.data.audit.findings.filter(finding => finding.url === address);
    const noAds = {unchecked: 'Nobody looked: the run was made with --no-ads.', none: 'None in the served HTML.'}[ads.state];
    document.querySelector('dialog')?.close();
    const dialog = h('dialog', {'aria-label': 'Page detail', onclose: () => dialog.remove(), onclick: event => event.target === dialog && dialog.close()},
      h('div', h('form', {method: 'dialog'}, h('button', 'Close')),
        h('h2', this.title[page] || this.url[page]),
        h('p', h('a.url', {href: /^https?:\/\//.test(address) && address, target: '_blank', rel: 'noreferrer noopener'}, address)),
        tiles(['Rank', format.rank(this.rank[page]), `number ${format.count(this.all.indexOf(page) + 1)}`], ['Status', this.status[page] || 'none', this.kindOf(page)],
          ['Links in', format.count(this.in[page]), `${format.count(this.out[page])} out`]),
        findings.map(finding => h('p', badge(finding.severity), ' ', this.short(finding.detail))),
        h('h3', 'Where its rank comes from'), this.sourcesOf(page),
        h('h3', 'Shortest way'), h('ol.path', path.map(step => h('li', this.link(step)))),
        h('h3', 'Ads'), noAds ? empty(noAds) : [
          h('p', `${ads.networks.join(', ')}: ${ads.slots ? this.adText(page) : 'a loader, which makes its slots in the browser'}`),
          ads.accounts.map(account => h('p', `${account.system}, ${account.id} `, sellerBadge(account.authorized)))]));
    document.body.append(dialog);
    dialog.showModal();
  }
}
