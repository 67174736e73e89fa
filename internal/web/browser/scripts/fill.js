// What the stand-ins share. They record each slot that a page asks to have filled, and put a blank box in it.

const standIns = {};
const installed = new Set();

api.install = name => {
  if (installed.has(name)) return;
  installed.add(name);
  standIns[name]();
};

// installAwaited serves a page whose loader would have come from a tag manager, or after consent.
function installAwaited() {
  if (window.googletag?.cmd?.length > 0) api.install('googletag');
  if (window.adsbygoogle?.length > 0) api.install('adsense');
  if (window.apstag?._Q?.length > 0) api.install('amazon');
}
addEventListener('load', installAwaited);

// runTimeCode has what scripts told the stand-ins, written as the calls that would tell it.
// It is added to the page's markup, so that the same markers read served and rendered pages.
const runTimeCode = new Set();

// lenient answers any call that a stand-in does not know with the stand-in itself, so that a chain of calls goes on.
function lenient(known) {
  const isCall = name => typeof name === 'string' && !/^(_|then$|toJSON$|nodeType$|length$)/.test(name);
  const unknown = new Proxy({}, {get: (plain, name) => name in plain || !isCall(name) ? plain[name] : () => known});
  return Object.setPrototypeOf(known, unknown);
}

// The height of the smallest standard banner stands for an ad that takes its size from its content.
const leastHeight = 50;

const screenWidth = () => document.documentElement.clientWidth;

function recordOf(name, network) {
  if (!placed.has(name)) placed.set(name, {name, network, element: null, box: null, sizes: [], requests: []});
  return placed.get(name);
}

// fill notes a request for an ad, and gives the slot the smallest of its sizes. Each is [width, height]; a null width fits the slot.
function fill(record, element, sizes) {
  const bySize = (a, b) => a[1] - b[1] || a[0] - b[0];
  // A single pixel in a list of sizes asks for an ad that breaks out of the slot.
  const real = sizes.filter(([, height]) => height > 2);
  record.sizes = (real.length > 0 ? real : sizes).toSorted(bySize);
  record.isOutOfPage = real.length === 0;
  record.requests.push(performance.now());
  record.element = element;
  record.box ??= document.createElement('div');
  resize(record, record.sizes[0]);
  element.append(record.box);
}

function resize(record, [width, height]) {
  record.box.style.cssText = `all: initial; visibility: inherit; display: block; flex: none; margin: 0 auto; background: #f3c98b;
    width: ${width == null ? '100%' : `${width}px`}; height: ${height}px`;
}
