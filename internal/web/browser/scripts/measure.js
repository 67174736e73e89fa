// The steps of a measurement, in the order in which siterank takes them.

// A transition would take real time, of which a measurement has little.
const noMotion = new CSSStyleSheet();
noMotion.replaceSync(`*, *::before, *::after {
  transition-duration: 0s !important; transition-delay: 0s !important; animation-duration: 0s !important; animation-delay: 0s !important;
  scroll-behavior: auto !important }`);

// A site's own ad server refreshes a slot by loading its frame again. The times are kept by the frame's parent.
const frameLoads = new WeakMap();
new native.MutationObserver(changes => {
  for (const change of changes) {
    const frames = (change.type === 'attributes' ? [change.target] : [...change.addedNodes]).filter(node => node.localName === 'iframe');
    const parent = frames[0]?.parentElement;
    if (parent) frameLoads.set(parent, [...frameLoads.get(parent) ?? [], clockNow()]);
  }
}).observe(document, {subtree: true, childList: true, attributeFilter: ['src']});

api.isParsed = () => document.readyState !== 'loading';

api.wait = async milliseconds => {
  if (!document.adoptedStyleSheets.includes(noMotion)) document.adoptedStyleSheets.push(noMotion);
  installAwaited();
  await skip(milliseconds);
};

// stir wakes the scripts that a caching plugin puts off until the reader moves. It never clicks.
api.stir = () => {
  for (const name of ['mousemove', 'mousemove', 'wheel', 'touchmove']) document.body?.dispatchEvent(new MouseEvent(name, {bubbles: true}));
};

const nextFrame = () => new Promise(native.requestAnimationFrame).then(nextTask);

const otherSlots = new Map();

// findOtherSlots adds the slots that no stand-in fills: those with a banner or a frame of the site's own,
// and, on a page that uses no stand-in, those that keep room free for an ad.
function findOtherSlots() {
  const ours = [...placed.values()].map(slot => slot.element).filter(Boolean);
  const others = allSlots().filter(slot => !ours.some(element => slot.contains(element) || element.contains(slot)));
  const innermost = others.filter(slot => !others.some(inner => inner !== slot && slot.contains(inner)));
  for (const element of otherSlots.keys()) {
    if (!innermost.includes(element)) otherSlots.delete(element); // A stand-in has filled it since.
  }
  for (const element of innermost) {
    const creative = [...element.querySelectorAll('iframe, img, video')].sort((a, b) => b.offsetHeight - a.offsetHeight)[0];
    const isEmpty = !creative;
    if (isEmpty && (placed.size > 0 || isPaidLink(element))) {
      otherSlots.delete(element);
      continue;
    }
    const record = otherSlots.get(element) ?? {name: element.getAttribute('id') || `slot-${otherSlots.size + 1}`, network: '', sizes: []};
    const requests = creative?.localName === 'iframe' ? frameLoads.get(creative.parentElement) ?? [0] : [];
    otherSlots.set(element, Object.assign(record, {element, box: creative ?? element, isEmpty, requests}));
  }
}

const records = () => [...placed.values(), ...otherSlots.values()].filter(record => record.box && !record.isOutOfPage);

let content = null;

// look notes where each slot is. One that was ever to be seen is not hidden, though it may be so now.
function look() {
  for (const record of records()) {
    record.isShownNow = false;
    if (!record.box.isConnected) continue;
    const sticky = stickiness(record.box, content.element);
    record.hiddenBy = whyHidden(record.box, sticky === 'fixed');
    record.isShownNow = !record.hiddenBy;
    if (record.isShownNow || !record.wasShown) Object.assign(record, {sticky, place: boxOf(record.box, sticky === 'fixed')});
    record.wasShown ||= record.isShownNow;
  }
}

function survey() {
  scroller = findScroller();
  content = findContent();
  findOtherSlots();
  look();
}

async function scrollTo(top) {
  scroller.scrollTop = top;
  await nextFrame();
  tellOfViews();
  await skip(300); // Pages put off their work until the scrolling has stopped.
  look();
}

let scrolledAt = 0;

// scroll goes down the page in real frames, as lazy slots need those. It stops short on a page that grows without end.
api.scroll = async () => {
  const mostSteps = 40;
  if (installed.has('googletag') && !gpt.isEnabled) enableServices(); // It may wait for a consent that nobody gives.
  survey();
  const longest = 2 * scroller.scrollHeight + 3 * innerHeight;
  for (let step = 0, top = 0; step < mostSteps; step++) {
    await scrollTo(top);
    if (top + innerHeight >= Math.min(scroller.scrollHeight, longest)) break;
    top += innerHeight * 0.8;
  }
};

// watch lets two minutes pass where most ads are in view, as many pages refresh only those.
api.watch = async () => {
  const twoMinutes = 120_000, looks = 24;
  fillWaitingUnits();
  survey();
  const places = records().filter(record => record.wasShown && !record.sticky).map(record => record.place);
  const inViewFrom = top => places.filter(place => place.y >= top && place.y + place.height / 2 <= top + innerHeight).length;
  const tops = [0, ...places.map(place => Math.max(0, place.y - innerHeight / 4))];
  await scrollTo(tops.reduce((best, top) => inViewFrom(top) > inViewFrom(best) ? top : best));
  scrolledAt = clockNow();
  for (let i = 0; i < looks; i++) {
    await skip(twoMinutes / looks);
    look();
  }
  await scrollTo(0);
  survey();
  return geometry();
};

// grow gives each slot the largest of its sizes.
api.grow = () => {
  for (const record of records()) {
    if (record.sizes.length > 1) resize(record, record.sizes.at(-1));
  }
  look();
  return geometry();
};

function geometry() {
  const slots = records().filter(record => record.place && (record.box.isConnected || record.sticky)).map(record => ({
    id: record.name, network: record.network, ...record.place, sticky: record.sticky, isEmpty: record.isEmpty,
    wasShown: record.wasShown, isShownNow: record.isShownNow, hiddenBy: record.hiddenBy,
    requests: record.requests.slice(0, 1000).map(time => (time - scrolledAt) / 1000),
  }));
  return {slots, content: content.box(), screenWidth: screenWidth(), pageHeight: document.documentElement.scrollHeight};
}
