// The playground's drawing, in which a graph can be changed. A graph is
// {pages: [{name, rank}], links: [{from, to, weight}]}, and a link's ends are names.

const board = {width: 520, height: 400, margin: 36};

function svg(spec, attributes, ...children) {
  const [tag, ...classes] = spec.split('.');
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

// placePages puts the pages of a new graph on an ellipse, and a page that was added where there is most room.
function placePages(pages, places) {
  const onEllipse = turn => ({
    x: board.width / 2 + (board.width / 2 - 2 * board.margin) * Math.sin(2 * Math.PI * turn),
    y: board.height / 2 - (board.height / 2 - 1.6 * board.margin) * Math.cos(2 * Math.PI * turn),
  });
  const isNew = pages.filter(page => !places.has(page.name)).length > 1;
  if (isNew) places.clear();
  pages.forEach((page, i) => {
    if (places.has(page.name)) return;
    const taken = pages.map(other => places.get(other.name)).filter(Boolean);
    const room = spot => Math.min(...taken.map(place => Math.hypot(place.x - spot.x, place.y - spot.y)));
    const spots = Array.from({length: 60}, (_, step) => onEllipse(step / 60));
    places.set(page.name, isNew ? onEllipse(i / pages.length) : spots.toSorted((a, b) => room(b) - room(a))[0]);
  });
}

// curveOf bends a link to one side, so that its reverse has room. It ends at the rims of its circles.
function curveOf(a, b) {
  if (a === b) {
    const [x, y] = [a.x + a.radius, a.y];
    return {path: `M${x},${y - 5} C${x + 44},${y - 30} ${x + 44},${y + 30} ${x + 2},${y + 5}`, middle: {x: x + 44, y}};
  }
  const bend = {x: (a.x + b.x) / 2 + 0.16 * (b.y - a.y), y: (a.y + b.y) / 2 - 0.16 * (b.x - a.x)};
  const rim = page => {
    const part = (page.radius + 2) / (Math.hypot(bend.x - page.x, bend.y - page.y) || 1);
    return {x: page.x + part * (bend.x - page.x), y: page.y + part * (bend.y - page.y)};
  };
  const [start, end] = [rim(a), rim(b)];
  return {
    path: `M${start.x},${start.y} Q${bend.x},${bend.y} ${end.x},${end.y}`,
    middle: {x: (start.x + end.x) / 4 + bend.x / 2, y: (start.y + end.y) / 4 + bend.y / 2},
  };
}

// choosable makes a part of the drawing a button.
const choosable = (label, choose) => ({
  role: 'button', tabindex: 0, 'aria-label': label, onpointerdown: choose, onfocus: choose,
});

function linkShape(link, places, showsWeight, choose) {
  const line = svg('path.line', {'marker-end': 'url(#arrowhead)'});
  const grip = svg('path.grip', {});
  const weight = svg('text', {}, showsWeight ? link.weight : '');
  const element = svg('g.arrow', choosable(`The link from ${link.from} to ${link.to}`, choose), grip, line, weight);
  return {element, draw() {
    const {path, middle} = curveOf(places.get(link.from), places.get(link.to));
    line.setAttribute('d', path);
    grip.setAttribute('d', path);
    weight.setAttribute('x', middle.x);
    weight.setAttribute('y', middle.y + 4);
  }};
}

function pageShape(page, place, choose, redraw) {
  const element = svg('g.node', choosable(`The page ${page.name}`, choose),
    svg('circle', {r: place.radius}),
    svg('text', {y: -place.radius - 6}, format.clip(page.name, 18)),
    svg('title', {}, `${page.name}: ${format.rank(page.rank)}`));
  const moveTo = (x, y) => {
    place.x = Math.min(Math.max(x, board.margin), board.width - board.margin);
    place.y = Math.min(Math.max(y, board.margin + 10), board.height - board.margin);
    redraw();
  };
  element.addEventListener('pointerdown', event => element.setPointerCapture(event.pointerId));
  element.addEventListener('pointermove', event => {
    if (!element.hasPointerCapture(event.pointerId)) return;
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(element.ownerSVGElement.getScreenCTM().inverse());
    moveTo(point.x, point.y);
  });
  element.addEventListener('keydown', event => {
    const step = {ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10]}[event.key];
    if (!step) return;
    event.preventDefault();
    moveTo(place.x + step[0], place.y + step[1]);
  });
  return {element, draw: () => element.setAttribute('transform', `translate(${place.x} ${place.y})`)};
}

const deleteButton = (label, onclick) => h('button.delete', {type: 'button', onclick}, label);

function addPageForm(graph, change) {
  return form('Add the page', ({name}) => {
    name = name.trim().normalize();
    if (!name) throw new Error('give the page a name');
    if (graph.pages.some(page => page.name === name)) throw new Error('a page has that name already');
    change({...graph, pages: [...graph.pages, {name}]});
  }, field('A new page', input('name', {required: true, placeholder: 'Its name'}), '.grow'));
}

function pageForm(graph, page, change) {
  const isLinked = name => graph.links.some(link => link.from === page.name && link.to === name);
  const targets = graph.pages.map(other => other.name).filter(name => !isLinked(name));
  targets.sort((a, b) => (a === page.name) - (b === page.name));
  const remove = () => change({
    pages: graph.pages.filter(other => other !== page),
    links: graph.links.filter(link => link.from !== page.name && link.to !== page.name),
  });
  const element = form('Add the link', ({to}) => change({...graph, links: [...graph.links, {from: page.name, to, weight: 1}]}),
    field(`Link ${format.clip(page.name, 24)} to`, select('to', targets.map(name => [name]), {required: true}), '.grow'));
  if (graph.pages.length > 1) element.append(deleteButton('Delete the page', remove));
  return element;
}

function linkForm(graph, link, change) {
  const others = graph.links.filter(other => other !== link);
  const weight = input('weight', {type: 'number', min: 0, step: 'any', value: link.weight, required: true});
  const element = form('Set the weight', values => change({...graph, links: [...others, {...link, weight: Number(values.weight)}]}),
    field(`${format.clip(link.from, 16)} → ${format.clip(link.to, 16)}`, weight, '.grow'));
  element.append(deleteButton('Delete the link', () => change({...graph, links: others})));
  return element;
}

// graphEditor calls change with each edited graph. It keeps where the pages stand in places, a map by name.
function graphEditor(graph, places, change) {
  placePages(graph.pages, places);
  const most = Math.max(...graph.pages.map(page => page.rank));
  const largest = graph.pages.length <= 12 ? 20 : 8;
  for (const page of graph.pages) places.get(page.name).radius = 5 + largest * Math.sqrt(page.rank / most);

  const tools = h('div.chosen-tools');
  const chooser = makeForm => event => {
    drawing.querySelector('.chosen')?.classList.remove('chosen');
    event.currentTarget.classList.add('chosen');
    tools.replaceChildren(makeForm());
  };
  const redraw = () => shapes.forEach(shape => shape.draw());
  const showsWeights = graph.links.some(link => link.weight !== 1);
  const shapes = [
    ...graph.links.map(link => linkShape(link, places, showsWeights, chooser(() => linkForm(graph, link, change)))),
    ...graph.pages.map(page => pageShape(page, places.get(page.name), chooser(() => pageForm(graph, page, change)), redraw)),
  ];
  const arrowhead = svg('marker', {id: 'arrowhead', viewBox: '0 0 10 10', refX: 9, refY: 5, markerWidth: 10, markerHeight: 10, markerUnits: 'userSpaceOnUse', orient: 'auto'},
    svg('path', {d: 'M0,1 L10,5 L0,9 z'}));
  const drawing = svg('svg.editor', {viewBox: `0 0 ${board.width} ${board.height}`, role: 'group', 'aria-label': 'The graph'},
    arrowhead, ...shapes.map(shape => shape.element));
  drawing.addEventListener('keydown', event => event.key === 'Delete' && tools.querySelector('.delete')?.click());
  redraw();
  return [drawing, tools, addPageForm(graph, change)];
}

// graphText writes a graph as the plainest file that holds it.
function graphText({pages, links}) {
  const isPlain = name => /^[\p{L}\p{N}_/][\p{L}\p{N}_./-]*$/u.test(name) && name !== 'source' && name !== 'target';
  const linksFrom = page => links.filter(link => link.from === page.name);
  if (links.every(link => link.weight === 1) && pages.every(page => isPlain(page.name))) {
    return {isWeighted: false, text: pages.map(page => [`${page.name}:`, ...linksFrom(page).map(link => link.to)].join(' ')).join('\n')};
  }
  const cell = name => isPlain(name) ? name : `"${name.replaceAll('"', '""')}"`;
  const isLone = page => !links.some(link => link.from === page.name || link.to === page.name);
  // A link of weight 0 is no link, and still names its page.
  const rows = pages.flatMap(page => isLone(page) ? [{from: page.name, to: page.name, weight: 0}] : linksFrom(page));
  return {isWeighted: true, text: ['source target weight', ...rows.map(link => `${cell(link.from)} ${cell(link.to)} ${link.weight}`)].join('\n')};
}
