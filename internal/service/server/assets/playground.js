const examples = {
  'A small site': 'home: news shop about\nnews: home story\nstory: news shop\nshop: home\nabout: home',
  'A dead end': 'A: B C\nB: A D\nC: A B\nD:',
  'A spider trap': 'A: B C\nB: A C\nC: D\nD: E\nE: D',
  'Weighted links': 'home news 6\nhome shop 3\nhome about 1\nnews home 1\nnews shop 1\nshop home 1\nabout home 1',
  'A link farm': 'home: news blog\nnews: home blog\nblog: home target\ntarget: s1 s2 s3 s4\ns1: target\ns2: target\ns3: target\ns4: target',
};

const pagesByName = r => r.pages.toSorted((a, b) => a.url.localeCompare(b.url, 'en', {numeric: true}));

function graphCard(r, places, change) {
  if (!r.links) return card('Graph', null, empty(`${format.plural(r.page_count, 'page')} are too many to draw.`));
  const weightOf = i => Number(r.weights?.[i].toPrecision(12) ?? 1);
  const graph = {
    pages: pagesByName(r).map(page => ({name: page.url, rank: page.rank})),
    links: r.links.map(([from, to], i) => ({from, to, weight: weightOf(i)})),
  };
  return card('Graph', 'Size is rank. Drag a page to move it. Choose a page or a link to change it.', graphEditor(graph, places, change));
}

function inputText({format: name, source_column: source, target_column: target, weighted, undirected}) {
  const ends = source ? `, from column ${source} to column ${target}` : '';
  return `Read as ${name}${ends}; ${undirected ? 'undirected and ' : ''}${weighted ? 'weighted' : 'unweighted'}.`;
}

function ranksCard(r) {
  const hint = `${inputText(r.input)} By ${r.solver.method}. Error bound: ${format.bound(r.solver.error_bound)}. ${validationText(r.validation)}`;
  return card('Ranks', hint, table([
    {name: 'Page', wide: true, cell: p => p.url},
    numberColumn('In', p => p.inlinks),
    numberColumn('Out', p => p.outlinks),
    {name: 'Rank', number: true, cell: p => bar(p.rank / r.pages[0].rank, p.rank.toFixed(6))},
  ], r.pages, {total: r.page_count}));
}

function iterationsCard(trace = []) {
  const pageColumn = (name, i) => ({name, number: true, cell: step => step.ranks[i].toFixed(6)});
  return card('Iterations', null, table([
    {name: 'Step', cell: step => step.iteration},
    ...(trace[0]?.pages ?? []).map(pageColumn),
    {name: 'Change', number: true, cell: step => step.iteration ? step.l1_change.toExponential(1) : ''},
  ], trace, {none: 'An algebraic method takes no iterations. Choose power, gauss-seidel or krylov to see some.'}));
}

function playgroundResult(r, places, change) {
  return [
    !r.solver.converged && notice('error', `It did not converge in ${format.plural(r.solver.iterations, 'iteration')}, so these ranks are inexact.`),
    ...[...r.notes ?? [], ...r.warnings ?? []].map(text => notice('warning', sentence(text))),
    columns(graphCard(r, places, change), ranksCard(r)),
    iterationsCard(r.trace),
  ].filter(Boolean);
}

async function rankInput(values) {
  const upload = await base64(values.file);
  return api('/api/rank', {
    ...upload ? {file: upload, name: values.file.name} : {graph: values.graph},
    teleport: values.teleport,
    dead_ends: values.deadEnds,
    weighted: values.weights === 'third',
    undirected: values.direction === 'both',
    source_column: values.sourceColumn,
    target_column: values.targetColumn,
    teleport_column: values.teleportColumn,
    settings: {damping: values.damping, method: values.method},
  });
}

function playgroundView() {
  const result = h('article.result');
  const places = new Map();
  const graph = textarea('graph', 6, {oninput: () => file.value = ''});
  const file = input('file', {type: 'file', onchange: () => controls.requestSubmit()});
  graph.value = Object.values(examples)[0];

  // The text is the one record of the graph, so an edit in the drawing rewrites it.
  function rankText({text, isWeighted}, teleport) {
    const fields = controls.elements;
    graph.value = text;
    fields.weights.value = isWeighted ? 'third' : 'equal';
    fields.direction.value = 'written';
    fields.teleport.value = teleport;
    file.value = fields.sourceColumn.value = fields.targetColumn.value = '';
    controls.requestSubmit();
  }
  function rankEdited(edited) {
    const gone = [...places.keys()].filter(name => !edited.pages.some(page => page.name === name));
    const isOfGonePage = line => gone.includes(line) || gone.includes(line.replace(/[\s,;]+[\d.]+$/, ''));
    gone.forEach(name => places.delete(name));
    rankText(graphText(edited), linesOf(controls.elements.teleport.value).filter(line => !isOfGonePage(line)).join('\n'));
  }
  function rankExample({target: {value: name}}) {
    places.clear();
    rankText({text: examples[name], isWeighted: name === 'Weighted links'}, '');
  }
  async function rank(values) {
    try {
      result.replaceChildren(...playgroundResult(await rankInput(values), places, rankEdited));
    } catch (error) {
      result.replaceChildren(); // Else old ranks would stand under new input.
      throw error;
    }
  }

  const controls = form('Rank', rank,
    field('Example', select('example', Object.keys(examples).map(name => [name]), {onchange: rankExample})),
    field('Or a graph file', file, '.grow'),
    field('Source column', input('sourceColumn', {placeholder: 'found by itself'})),
    field('Target column', input('targetColumn', {placeholder: 'found by itself'})),
    field('Teleport column', input('teleportColumn', {placeholder: 'found by itself'})),
    h('div.full'),
    field('Links: “A: B C”, or “A B” on each line', graph, '.grow'),
    field('Teleport weights; empty for all alike', textarea('teleport', 6, {placeholder: 'home 2\nshop 1'}), '.grow'),
    h('div.full'),
    field('Damping', input('damping', {type: 'number', min: 0, max: 1, step: 'any', value: 0.85, required: true})),
    field('Method', select('method', ['power', 'gauss-seidel', 'krylov', 'frobenius', 'factored'].map(name => [name]))),
    field('Link weights', select('weights', [['equal', 'all equal'], ['third', 'as written']])),
    field('Direction', select('direction', [['written', 'as written'], ['both', 'both ways']])),
    field('Dead ends', select('deadEnds', [['teleport', 'teleport'], ['prune', 'prune and restore']])));
  setTimeout(() => controls.isConnected && controls.requestSubmit());
  const lead = 'Try PageRank on a graph of your own, with the same solver that ranks a crawl.';
  return h('article', title(null, 'Playground', lead), card('Input', null, controls), result);
}
