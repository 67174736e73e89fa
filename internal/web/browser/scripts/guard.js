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
for (const name of ['beforeunload', 'pagehide', 'unload', 'visibilitychange', 'freeze']) {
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

// leave clears what only the page can reach. It also takes another address, or the
// browser would reach the next hash route without loading the page anew.
api.leave = () => {
  isLeaving = true;
  attempt(() => localStorage.clear());
  attempt(() => sessionStorage.clear());
  window.name = '';
  attempt(native.replaceState, null, '', `${location.origin}/siterank-has-left`);
  return true;
};
