// The page stays where it is. Where a script meant to go is noted, and counts as a link.
let leftFor = '';
let isLeaving = false;

window.navigation?.addEventListener('navigate', event => {
  if (isLeaving) return event.stopImmediatePropagation();
  if (event.destination.sameDocument || !event.cancelable) return;
  if (!event.formData && event.navigationType !== 'reload' && event.downloadRequest == null) leftFor ||= event.destination.url;
  event.preventDefault();
});

window.open = () => null;

// Pages report on a visit as it ends, so they are not told of that.
for (const name of ['pagehide', 'unload', 'visibilitychange', 'freeze']) {
  addEventListener(name, event => event.stopImmediatePropagation(), true);
}

// A request for data that comes from a slot is marked, and then refused like any other ad.
// It cannot be asked about later, as a page that waits for it may answer nothing.
function marked(ref) {
  const url = resolve(ref);
  const isFromSlot = url && attempt(() => document.currentScript && isInSlot(document.currentScript) || isNamedBySlot(url));
  return isFromSlot ? `${url}#siterank-slot` : null;
}

const {fetch: nativeFetch} = window;
window.fetch = (resource, ...rest) => nativeFetch.call(window, marked(resource?.url ?? resource) ?? resource, ...rest);

const {open: nativeOpen} = XMLHttpRequest.prototype;
XMLHttpRequest.prototype.open = function (method, ref, ...rest) {
  return nativeOpen.call(this, method, marked(ref) ?? ref, ...rest);
};

const settledScripts = new WeakSet();
for (const name of ['load', 'error']) document.addEventListener(name, event => settledScripts.add(event.target), true);

// isCompiling reports that one of the scripts which have been delivered has yet to run. A large one takes a while.
api.isCompiling = delivered => [...document.scripts].some(script => delivered.includes(script.src) && !settledScripts.has(script));

// Clearing a site's data takes a tenth of a page's time, so it is done only after a page that has used some.
const used = new Set();
const stores = [
  [window, 'localStorage'], [window, 'sessionStorage'], [window, 'indexedDB'], [window, 'caches'],
  [window, 'cookieStore'], [Navigator.prototype, 'storage'], [Document.prototype, 'cookie'],
];
for (const [owner, name] of stores) {
  const access = Object.getOwnPropertyDescriptor(owner, name);
  const noted = use => use && function (...args) {
    used.add(name);
    return use.apply(this, args);
  };
  if (access) Object.defineProperty(owner, name, {...access, get: name === 'cookie' ? access.get : noted(access.get), set: noted(access.set)});
}

// leave clears what only the page can reach, and says whether there is more to clear.
api.leave = () => {
  isLeaving = true;
  for (const name of ['localStorage', 'sessionStorage']) {
    if (used.has(name)) attempt(() => window[name].clear());
    used.delete(name);
  }
  window.name &&= '';
  return used.size > 0;
};

// moveAside gives the page another address, or the browser would reach its next hash route without loading anything.
api.moveAside = () => attempt(native.replaceState, null, '', `${location.origin}/siterank-has-left`);
