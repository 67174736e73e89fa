// A stand-in for AdSense. It fills the units that a page has placed itself. Where auto ads would go is Google's choice, and unknown.

// The least and the greatest height of a responsive unit, by its format.
const responsiveHeights = {horizontal: [leastHeight, 100], rectangle: [250, 280], vertical: [600, 600]};

const waitingUnits = 'ins.adsbygoogle:not([data-adsbygoogle-status])';
const unitNames = new WeakMap();
let unitCount = 0;

// nameOfUnit goes by a unit's place, as a page refreshes one by putting another where it was.
function nameOfUnit(unit) {
  const names = unitNames.get(unit.parentNode) ?? [];
  unitNames.set(unit.parentNode, names);
  const place = [...unit.parentNode.children].filter(child => child.matches('ins.adsbygoogle')).indexOf(unit);
  names[place] ??= unit.id || `adsbygoogle-${++unitCount}`;
  return names[place];
}

function sizesOfUnit(unit) {
  const style = getComputedStyle(unit);
  const pixels = text => text.endsWith('px') ? parseFloat(text) : 0;
  if (style.display === 'none') return []; // Google documents this as the way to leave a unit out.
  const height = pixels(style.height), width = pixels(style.width);
  if (height > 0) return [[width || null, height]];
  if (!unit.checkVisibility()) return []; // A responsive unit without a width is not requested.
  const heights = responsiveHeights[unit.dataset.adFormat] ?? [leastHeight, 280];
  return heights.map(one => [null, one]);
}

function fillNextUnit(command) {
  const client = command?.google_ad_client;
  if (client) runTimeCode.add(`google_ad_client = ${native.stringify(String(client))};`);
  if (client || typeof command === 'function' || command?.enable_page_level_ads) return;
  const unit = findAll(waitingUnits)[0];
  if (unit) fillUnit(unit);
}

// fillWaitingUnits serves the visible units that a page would have pushed later, or through a script that was not run.
const fillWaitingUnits = () => findAll(waitingUnits).filter(unit => unit.checkVisibility()).forEach(fillUnit);

function fillUnit(unit) {
  unit.dataset.adsbygoogleStatus = 'done';
  const record = recordOf(nameOfUnit(unit), 'adsense');
  record.element = unit;
  record.box?.remove();
  const sizes = sizesOfUnit(unit);
  if (sizes.length === 0) return;
  if (getComputedStyle(unit).display === 'inline') unit.style.display = 'block';
  unit.dataset.adStatus = 'filled';
  fill(record, unit, sizes);
}

standIns.adsense = () => {
  const waiting = Array.from(window.adsbygoogle ?? []);
  window.adsbygoogle = {loaded: true, push: (...commands) => commands.forEach(command => attempt(fillNextUnit, command))};
  window.adsbygoogle.push(...waiting);
};
