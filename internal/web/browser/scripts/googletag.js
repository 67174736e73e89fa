// A stand-in for Google Publisher Tag.

const gpt = {
  slots: [],
  listeners: [],
  isEnabled: false,
  loadsOnDisplay: true,
  // lazyMargin is how many screens ahead a slot is requested, or null for at once.
  lazyMargin: null,
};

function sizesOf(given) {
  if (given === 'fluid') return [[null, leastHeight]];
  if (!Array.isArray(given)) return [];
  return Number.isFinite(Number(given[0] ?? NaN)) && !Array.isArray(given[0]) ? [[Number(given[0]), Number(given[1])]] : given.flatMap(sizesOf);
}

// sizesNow takes the mapping for the largest screen that fits in this one.
function sizesNow(slot) {
  const fits = ([[width, height]]) => width <= screenWidth() && height <= innerHeight;
  const mapped = slot.mapping.filter(fits).sort(([a], [b]) => b[0] - a[0] || b[1] - a[1])[0];
  return sizesOf(mapped ? mapped[1] : slot.sizes);
}

function emit(type, slot, details) {
  const event = {slot: slot.handle, serviceName: 'publisher_ads', ...details};
  for (const listener of gpt.listeners.filter(one => one.type === type)) attempt(listener.call, event);
}

const elementOf = slot => slot.anchor ?? document.getElementById(slot.id) ?? findAll(`#${CSS.escape(slot.id)}`)[0];

function isNear(element) {
  const box = element.getBoundingClientRect(), margin = gpt.lazyMargin * innerHeight;
  return element.checkVisibility() && box.top <= innerHeight + margin && box.bottom >= -margin;
}

function requestAd(slot) {
  const element = elementOf(slot), sizes = sizesNow(slot);
  slot.isWanted = !element || !gpt.isEnabled || gpt.lazyMargin != null && !isNear(element);
  if (slot.isWanted || sizes.length === 0) return;
  if (slot.anchor) document.body?.append(slot.anchor);
  const record = recordOf(slot.id, 'gpt');
  fill(record, element, sizes);
  slot.isViewed = false;
  emit('slotRequested', slot);
  setTimeout(() => {
    emit('slotResponseReceived', slot);
    const [width, height] = record.sizes[0];
    emit('slotRenderEnded', slot, {isEmpty: false, isBackfill: false, size: [width ?? 0, height], slotContentChanged: true});
    emit('slotOnload', slot);
    tellOfViews();
  });
}

function shareInView(element) {
  const box = element.getBoundingClientRect();
  const height = Math.min(box.bottom, innerHeight) - Math.max(box.top, 0);
  return element.checkVisibility() && height > 0 ? height / box.height : 0;
}

// tellOfViews requests the lazy slots that have come near, and sends the events of those in view.
// A slot that has been in view stays so, which gives its rate of refresh for a reader who stops there.
function tellOfViews() {
  for (const slot of [...gpt.slots]) {
    if (slot.isWanted) requestAd(slot);
    const box = placed.get(slot.id)?.box;
    if (!box?.isConnected || gpt.listeners.length === 0) continue;
    if (!slot.isInView && shareInView(box) >= 0.5) {
      slot.isInView = true;
      emit('slotVisibilityChanged', slot, {inViewPercentage: 100});
    }
    if (slot.isInView && !slot.isViewed) {
      slot.isViewed = true;
      setTimeout(() => emit('impressionViewable', slot), 1000); // By the standard, a view takes a second.
    }
  }
}

function withTargeting(owner) {
  const values = new Map();
  return Object.assign(owner, {
    setTargeting(key, value) {
      values.set(key, [value].flat().map(String));
      return owner;
    },
    updateTargetingFromMap(map) {
      for (const [key, value] of Object.entries(map ?? {})) owner.setTargeting(key, value);
      return owner;
    },
    clearTargeting(key) {
      if (key == null) values.clear();
      values.delete(key);
      return owner;
    },
    getTargeting: key => values.get(key) ?? [],
    getTargetingKeys: () => [...values.keys()],
    getTargetingMap: () => Object.fromEntries(values),
    setConfig: config => owner.updateTargetingFromMap(config?.targeting),
    getConfig: () => ({targeting: owner.getTargetingMap()}),
    get: () => null,
    getAttributeKeys: () => [],
  });
}

function defineSlot(path, sizes, id, definedBy = 'defineSlot') {
  id ??= `gpt_unit_${path}_${gpt.slots.length}`;
  if (gpt.slots.some(other => other.id === id)) return null;
  const slot = {id: String(id), sizes, mapping: []};
  const sizeHandle = ([width, height]) => width == null ? 'fluid' : {width, height, getWidth: () => width, getHeight: () => height};
  slot.handle = lenient(withTargeting({
    defineSizeMapping(mapping) {
      slot.mapping = Array.isArray(mapping) ? mapping.filter(entry => Array.isArray(entry?.[0])) : [];
      return slot.handle;
    },
    getSlotElementId: () => slot.id,
    getAdUnitPath: () => path,
    getName: () => path,
    getSlotId: () => ({getDomId: () => slot.id, getAdUnitPath: () => path, getId: () => `${path}_0`}),
    getSizes: () => sizesNow(slot).map(sizeHandle),
    getOutOfPage: () => definedBy !== 'defineSlot',
    getCategoryExclusions: () => [],
    getResponseInformation: () => null,
  }));
  gpt.slots.push(slot);
  recordOf(slot.id, 'gpt').element ??= elementOf(slot);
  runTimeCode.add(`googletag.${definedBy}(${native.stringify(String(path))}, ${definedBy === 'defineSlot' ? '[], ' : ''}${native.stringify(slot.id)});`);
  return slot.handle;
}

const outOfPageFormats = {TOP_ANCHOR: 2, BOTTOM_ANCHOR: 3, REWARDED: 4, INTERSTITIAL: 5, GAME_MANUAL_INTERSTITIAL: 7, LEFT_SIDE_RAIL: 8, RIGHT_SIDE_RAIL: 9};

// Of the formats that make their own element, only an anchor has a known place and size.
function defineOutOfPageSlot(path, idOrFormat) {
  const edge = {[outOfPageFormats.TOP_ANCHOR]: 'top', [outOfPageFormats.BOTTOM_ANCHOR]: 'bottom'}[idOrFormat];
  const anchorSize = screenWidth() < 728 ? [320, 50] : [728, 90];
  const handle = defineSlot(path, edge ? anchorSize : [1, 1], typeof idOrFormat === 'string' ? idOrFormat : null, 'defineOutOfPageSlot');
  if (handle && edge) {
    const anchor = document.createElement('div');
    anchor.style.cssText = `position: fixed; left: 0; right: 0; ${edge}: 0; z-index: 2147483647`;
    slotFor(handle).anchor = anchor;
  }
  return handle;
}

const slotFor = given => gpt.slots.find(slot => slot.handle === given || slot.id === given || given instanceof Element && slot.id === given.id);
const slotsFor = given => Array.isArray(given) ? given.map(slotFor).filter(Boolean) : [...gpt.slots];

function display(given) {
  const slot = slotFor(given);
  if (!slot || slot.isDisplayed) return;
  slot.isDisplayed = true;
  recordOf(slot.id, 'gpt').element ??= elementOf(slot);
  if (gpt.loadsOnDisplay) requestAd(slot);
}

function enableServices() {
  gpt.isEnabled = true;
  googletag.pubadsReady = true;
  tellOfViews();
}

function loadLazily(config) {
  const percent = config?.fetchMarginPercent ?? 500;
  gpt.lazyMargin = percent < 0 ? null : percent / 100;
}

const publisherAds = lenient(withTargeting({
  refresh: given => slotsFor(given).forEach(requestAd),
  getSlots: () => gpt.slots.map(slot => slot.handle),
  disableInitialLoad() { gpt.loadsOnDisplay = false; },
  isInitialLoadDisabled: () => !gpt.loadsOnDisplay,
  enableLazyLoad: loadLazily,
  display(path, sizes, div) { display(defineSlot(path, sizes, div?.id ?? div)); },
  addEventListener(type, call) {
    gpt.listeners.push({type, call});
    return publisherAds;
  },
  removeEventListener(type, call) { gpt.listeners = gpt.listeners.filter(one => one.type !== type || one.call !== call); },
}));

function sizeMapping() {
  const entries = [];
  const builder = {
    addSize(screen, sizes) {
      entries.push([screen, sizes]);
      return builder;
    },
    build: () => entries,
  };
  return builder;
}

function destroySlots(given) {
  for (const slot of slotsFor(given)) {
    placed.get(slot.id).box?.remove();
    gpt.slots.splice(gpt.slots.indexOf(slot), 1);
  }
  return true;
}

function setConfig(config) {
  if (config?.disableInitialLoad != null) gpt.loadsOnDisplay = !config.disableInitialLoad;
  if (config?.lazyLoad) loadLazily(config.lazyLoad);
  publisherAds.setConfig(config);
}

standIns.googletag = () => {
  const waiting = Array.from(window.googletag?.cmd ?? []);
  const cmd = [];
  cmd.push = (...commands) => commands.map(command => attempt(command)).length;
  // The page's own object is kept, as its scripts may hold it.
  window.googletag = lenient(Object.assign(window.googletag ?? {}, {
    cmd, apiReady: true, pubadsReady: false,
    defineSlot: (path, sizes, id) => defineSlot(path, sizes, id),
    defineOutOfPageSlot, display, enableServices, sizeMapping, destroySlots, setConfig,
    getConfig: () => ({disableInitialLoad: !gpt.loadsOnDisplay, ...publisherAds.getConfig()}),
    pubads: () => publisherAds,
    companionAds: () => lenient({}),
    getVersion: () => 'stand-in',
    enums: {OutOfPageFormat: outOfPageFormats, TrafficSource: {PURCHASED: 1, ORGANIC: 2}},
    secureSignalProviders: [],
  }));
  cmd.push(...waiting);
};
