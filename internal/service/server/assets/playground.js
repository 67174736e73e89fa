const examples = {
  'A small site': 'home: news shop about\nnews: home story\nstory: news shop\nshop: home\nabout: home',
  'A dead end': 'A: B C\nB: A D\nC: A B\nD:',
  'A spider trap': 'A: B C\nB: A C\nC: D\nD: E\nE: D',
  'Weighted links': 'home news 6\nhome shop 3\nhome about 1\nnews home 1\nnews shop 1\nshop home 1\nabout home 1',
  'A link farm': 'home: news blog\nnews: home blog\nblog: home target\ntarget: s1 s2 s3 s4\ns1: target\ns2: target\ns3: target\ns4: target',
};

function playgroundResult(r) {
  const pages = r.pages.toSorted((a, b) => a.url.localeCompare(b.url, 'en', {numeric: true})), names = pages.map(page => page.url);
  const loops = r.links?.filter(([from, to]) => from === to).map(([page]) => page) ?? [];
  const step = (name, i) => ({name, number: true, cell: s => s.ranks[i].toFixed(6)});
  return [
    !r.solver.converged && notice('error', `It did not converge in ${format.plural(r.solver.iterations, 'iteration')}, so these ranks are inexact.`),
    ...[...r.notes ?? [], ...r.warnings ?? []].map(text => notice('warning', sentence(text))),
    columns(
      card('Graph', loops.length ? `Size is rank. Orange pages link to themselves.` : 'Size is rank.', r.links
        ? linkMap('The graph', pages.map(page => ({name: page.url, rank: page.rank, warm: loops.includes(page.url)})),
          r.links.filter(([from, to]) => from !== to).map(link => link.map(name => names.indexOf(name))))
        : empty(`${format.plural(r.page_count, 'page')} are too many to draw.`)),
      card('Ranks', `By ${r.solver.method}. Error bound: ${format.bound(r.solver.error_bound)}. ${validationText(r.validation)}`, table([
        {name: 'Page', wide: true, cell: p => p.url}, numberColumn('In', p => p.inlinks), numberColumn('Out', p => p.outlinks),
        {name: 'Rank', number: true, cell: p => bar(p.rank / r.pages[0].rank, p.rank.toFixed(6))},
      ], r.pages, {total: r.page_count}))),
    card('Iterations', null, table([
      {name: 'Step', cell: s => s.iteration}, ...(r.trace?.[0].pages ?? []).map(step), {name: 'Change', number: true, cell: s => s.iteration ? s.l1_change.toExponential(1) : ''},
    ], r.trace ?? [], {none: 'An algebraic method takes no iterations. Choose power, gauss-seidel or krylov to see some.'})),
  ].filter(Boolean);
}

function playgroundView() {
  const result = h('article.result'), graph = textarea('graph', 6), file = input('file', {type: 'file', onchange: () => controls.requestSubmit()});
  graph.value = Object.values(examples)[0];
  graph.addEventListener('input', () => file.value = '');
  const controls = form('Rank', async values => {
    const upload = await base64(values.file);
    try {
      result.replaceChildren(...playgroundResult(await api('/api/rank', {
        ...upload ? {file: upload, name: values.file.name} : {graph: values.graph},
        teleport: values.teleport, dead_ends: values.deadEnds, weighted: values.weights === 'third',
        settings: {damping: values.damping, method: values.method},
      })));
    } catch (error) {
      result.replaceChildren(); // or old ranks would stand under new input
      throw error;
    }
  },
  field('Example', select('example', Object.keys(examples).map(name => [name]), {onchange(event) {
    graph.value = examples[event.target.value];
    controls.elements.weights.value = event.target.value === 'Weighted links' ? 'third' : 'equal';
    file.value = controls.elements.teleport.value = '';
    controls.requestSubmit();
  }})),
  field('Or a graph file', file, '.grow'), h('div.full'),
  field('Links: “A: B C”, or “A B” on each line', graph, '.grow'),
  field('Teleport weights; empty for all alike', textarea('teleport', 6, {placeholder: 'home 2\nshop 1'}), '.grow'), h('div.full'),
  field('Damping', input('damping', {type: 'number', min: 0, max: 1, step: 'any', value: 0.85, required: true})),
  field('Method', select('method', ['power', 'gauss-seidel', 'krylov', 'frobenius', 'factored'].map(name => [name]))),
  field('Link weights', select('weights', [['equal', 'all equal'], ['third', 'from the third column']])),
  field('Dead ends', select('deadEnds', [['teleport', 'teleport'], ['prune', 'prune and restore']])));
  setTimeout(() => controls.isConnected && controls.requestSubmit());
  return h('article', title(null, 'Playground', 'Try PageRank on a graph of your own, with the same solver that ranks a crawl.'), card('Input', null, controls), result);
}
