// Every element is made here, and every text goes in as a text node, so nothing
// that was crawled can become markup.
function h(spec, ...children) {
  const [tag, ...classes] = spec.split('.');
  const element = document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  for (const child of children.flat(Infinity)) {
    if (child == null || child === false) continue;
    if (child.constructor !== Object) element.append(child);
    else for (const [name, value] of Object.entries(child)) {
      if (name.startsWith('on')) element.addEventListener(name.slice(2), value);
      else if (value != null && value !== false) element.setAttribute(name, value);
    }
  }
  return element;
}

const format = {
  count: n => n.toLocaleString('en'),
  money: n => n.toLocaleString('en', {minimumFractionDigits: 2, maximumFractionDigits: 2}),
  plural: (n, noun) => `${format.count(n)} ${noun}${n === 1 ? '' : 's'}`,
  percent: share => share == null ? 'n/a' : `${(100 * share).toFixed(1)}%`,
  rank: share => share === 0 ? '0' : `${(100 * share).toPrecision(3)}%`,
  change: (before, after) => before ? `${after < before ? '−' : '+'}${format.percent(Math.abs(after / before - 1))}` : '',
  seconds: s => s < 1 ? `${(1000 * s).toFixed(s < 0.01 ? 1 : 0)} ms` : s < 120 ? `${s.toFixed(1)} s` : `${Math.round(s / 60)} min`,
  time: text => new Date(text).toLocaleString('en-GB', {dateStyle: 'medium', timeStyle: 'short'}),
  bound: bound => bound == null ? 'none at damping 1' : bound.toExponential(1),
  clip: (text, most) => text.length > most ? `${text.slice(0, most - 1)}…` : text,
};

const sentence = text => /^https?:/.test(text) ? text : `${text[0].toUpperCase()}${text.slice(1)}`;
const notice = (kind, ...text) => h(`p.notice.${kind}`, {role: kind === 'error' ? 'alert' : 'status'}, text);
const empty = text => h('p.empty', text);
const badge = (text, kind = text) => h('span.badge', {'data-kind': kind}, text);
const card = (title, hint, ...body) => h('section.card', h('h2', title), hint && h('p.hint', hint), body);
const columns = (...cards) => h('div.columns', cards);
const tiles = (...items) => h('dl.tiles', items.filter(Boolean).map(([label, value, hint]) =>
  h('div', h('dt', label), h('dd', h('strong', value), hint && h('small', hint)))));

function bar(share, label) {
  const fill = h('i');
  fill.style.width = `${100 * share}%`;
  return h('span.bar', h('span', fill), label);
}

function validationText(validation) {
  if (!validation) return 'The ranks were not checked.';
  if (!validation.agrees) return 'The ranks FAILED their independent check.';
  if (validation.converged && validation.start === 'result') {
    return `An independent power step from these ranks moves them by only ${validation.l1_difference.toExponential(1)}, which confirms them.`;
  }
  return validation.converged
    ? `An independent power iteration agrees to ${validation.l1_difference.toExponential(1)}.`
    : `An independent power iteration did not converge in ${format.plural(validation.iterations, 'step')}, so it confirms nothing.`;
}
