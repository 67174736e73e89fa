// The pages that were measured in a browser: a picture of each, with its slots outlined, beside its figures.

function slotKind(slot) {
  if (!slot.visible) return 'hidden';
  if (slot.covers) return 'stacked';
  return slot.sticky ? 'sticky' : 'plain';
}

function slotRemarks(slot, view) {
  const below = view.slots.findIndex(other => other.id === slot.covers);
  return [!slot.visible && `is hidden: ${slot.hidden_by}`, below >= 0 && `lies on slot ${below + 1}`, slot.sticky && 'is sticky'].filter(Boolean);
}

// outline places a box over the picture, by the part of the page that the picture shows.
function outline(box, shows, kind, label, title) {
  const element = h('span.outline', {'data-kind': kind, title}, label && h('b', label));
  const share = (length, whole) => `${100 * length / whole}%`;
  Object.assign(element.style, {
    left: share(box.x, shows.width), width: share(box.width, shows.width),
    top: share(box.y, shows.height), height: share(box.height, shows.height),
  });
  return element;
}

function pagePicture(view, name) {
  if (!view.picture) return empty('There is no picture.');
  const {jpeg, shows} = view.picture;
  const slots = view.slots.map((slot, i) => slot.width > 0 && slot.y < shows.height &&
    outline(slot, shows, slotKind(slot), String(i + 1), `${slot.id}, ${slot.width}×${slot.height}`));
  return h('div.picture', {tabindex: 0},
    h('div', h('img', {src: `data:image/jpeg;base64,${jpeg}`, alt: `The page on a ${name}, with ${format.plural(view.slots.length, 'slot')} outlined`}),
      outline(view.content, shows, 'content'), slots));
}

function viewFigures(view) {
  const timers = view.slots.map(slot => slot.refresh_seconds).filter(seconds => seconds != null);
  const figures = [
    ['Density', format.percent(view.density)], view.density_max > view.density + 0.005 && ['At largest sizes', format.percent(view.density_max)],
    ['Slots', format.count(view.slots.length)], ['Most in view', format.count(view.ads_in_view)],
    ['Share of screen', format.percent(view.screen_share)], ['Refresh', timers.length > 0 ? `${Math.min(...timers)} s` : 'none seen'],
  ].filter(Boolean);
  const remarks = view.slots.flatMap((slot, i) => slotRemarks(slot, view).map(remark => h('li', `Slot ${i + 1} ${remark}`)));
  const mostRemarks = 6;
  return [
    h('dl', figures.map(([label, value]) => h('div', h('dt', label), h('dd', value)))),
    h('ul', remarks.slice(0, mostRemarks), remarks.length > mostRemarks && h('li', `and ${remarks.length - mostRemarks} more`)),
  ];
}

function screenFigure(view, name) {
  return h(`figure.screen.${name}`, pagePicture(view, name), h('figcaption', h('h4', sentence(name)), viewFigures(view)));
}

function visitView(layout, heading) {
  if (layout.problem) return notice('warning', `${heading ? `${heading}: not` : 'Not'} measurable, because ${layout.problem}. It may still have ads.`);
  return [
    heading && h('h4', heading),
    h('div.screens', screenFigure(layout.mobile, 'phone'), screenFigure(layout.desktop, 'desktop')),
    layout.caveats && h('p.hint', `${sentence(layout.caveats.join('; '))}.`),
  ];
}

// isAlike spares the reader a second pair of pictures that show nothing new.
const isAlike = (usual, paid) => !usual.problem && !paid.problem &&
  ['mobile', 'desktop'].every(screen => JSON.stringify(usual[screen].slots) === JSON.stringify(paid[screen].slots));

function measuredPage(measurement, findings, link) {
  const {url, paid} = measurement;
  const own = findings.filter(f => f.measured && (f.url === url || f.urls?.includes(url)));
  return h('section.measured',
    h('h3', link(url)),
    h('p', own.map(f => [badge(findingTitles[f.code] ?? f.code, f.severity), ' ']), own.length === 0 && !measurement.problem && badge('layout within the limits', 'done')),
    visitView(measurement),
    paid && (isAlike(measurement, paid) ? h('p.hint', 'A paid visit gets the same slots.') : visitView(paid, 'As a paid visit')));
}

function layoutCard(layouts, findings, link) {
  if (!layouts?.length) return null;
  return card('Where the ads sit',
    'Each page was opened in a browser, with a blank box of the smallest size in each slot. No ad was requested. ' +
    'Density is the height of the ads in the main content, which has a dotted line round it, over the height of that content.',
    layouts.map(measurement => measuredPage(measurement, findings, link)));
}
