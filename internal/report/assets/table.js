// A column is {name, cell(row), key(row)?, number?, wide?, minor?}. One with a key
// sorts; a minor one is left out on a phone. Only one page of rows is ever drawn.
function table(cols, rows, {size = 10, printed = 25, none = 'Nothing here.', search, total = rows.length} = {}) {
  if (!rows.length) return empty(none);
  let sorted = rows, shown = rows, start = 0, order = null;
  const classes = col => ['number', 'wide', 'minor'].filter(name => col[name]).map(name => `.${name}`).join('');
  const body = h('tbody'), place = h('span', {role: 'status'});
  const turn = (label, step) => h('button', {type: 'button', onclick() { start += step * size; draw(); }}, label);
  const previous = turn('Previous', -1), next = turn('Next', 1);
  const box = search && h('input', {type: 'search', placeholder: 'Search URLs and titles', 'aria-label': 'Search', oninput: filter});
  const heads = cols.map(col => h(`th${classes(col)}`, {scope: 'col'},
    col.key ? h('button', {type: 'button', onclick: () => sort(col)}, col.name) : col.name));

  function sort(col) {
    const sign = order?.col === col ? -order.sign : col.number ? -1 : 1;
    order = {col, sign};
    const keys = rows.map(col.key);
    sorted = rows.map((_, i) => i).sort((a, b) => keys[a] < keys[b] ? -sign : keys[a] > keys[b] ? sign : a - b).map(i => rows[i]);
    heads.forEach((head, i) => head.ariaSort = cols[i] !== col ? null : sign > 0 ? 'ascending' : 'descending');
    filter();
  }
  function filter() {
    const words = box ? box.value.toLowerCase().split(/\s+/).filter(Boolean) : [];
    shown = words.length ? sorted.filter(row => words.every(word => search(row).includes(word))) : sorted;
    start = 0;
    draw();
  }
  function draw(length = size) {
    const end = Math.min(start + length, shown.length);
    body.replaceChildren(...shown.slice(start, end).map(row => h('tr', cols.map(col => h(`td${classes(col)}`, col.cell(row))))));
    place.textContent = !shown.length ? 'No page matches.' : `${format.count(start + 1)}–${format.count(end)} of ${format.count(shown.length)}` +
      (total > rows.length ? ` (the top of ${format.count(total)})` : '');
    previous.disabled = start === 0;
    next.disabled = end === shown.length;
  }
  draw();
  return h('div.table', {onmedium: event => draw(event.detail === 'paper' ? printed : size)}, box, h('div.scroll', h('table', h('thead', h('tr', heads)), body)),
    (rows.length > size || box) && h('div.pager', place, previous, next));
}

// Paper has no Next button, so it gets more rows.
for (const [moment, detail] of [['beforeprint', 'paper'], ['afterprint', 'screen']]) {
  addEventListener(moment, () => document.querySelectorAll('.table').forEach(element => element.dispatchEvent(new CustomEvent('medium', {detail}))));
}

const numberColumn = (name, key, write = format.count, more) => ({name, key, number: true, cell: row => key(row) == null ? '' : write(key(row)), ...more});
