// placed has the slots that the stand-ins know of, by name.
const placed = new Map();

// spellTag writes a tag as the markers' patterns expect it: ins class="a" data-b="c".
const spellTag = element => `${element.localName} ${[...element.attributes].map(a => `${a.name}="${a.value}" `).join('')}`;

// A pattern that only Go understands matches nothing here.
const patternOf = source => attempt(() => new RegExp(source)) ?? /$./;

// One test of all the selectors together rules out nearly every element.
const anyMarker = signs.markers.map(marker => marker.selector).join(', ');

function hasMarker(element) {
  if (!element.matches(anyMarker)) return false;
  return signs.markers.some(marker =>
    element.matches(marker.selector) && (!marker.match || (marker.pattern ??= patternOf(marker.match)).test(spellTag(element))));
}

const [adName, otherName] = [new RegExp(signs.adName), new RegExp(signs.otherName)];

// isNamedAsSlot spots the site's own containers, such as ad-wrapper. One with text is about ads, and holds none.
function isNamedAsSlot(element) {
  if (!['div', 'aside', 'section'].includes(element.localName)) return false;
  const names = [element.getAttribute('id') ?? '', ...element.classList].map(name => name.replace(/([a-z])([A-Z])/g, '$1-$2').toLowerCase());
  return names.some(name => adName.test(name) && !otherName.test(name)) && ownText(element).length <= signs.longestLabel;
}

function ownText(element) {
  let text = '';
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (text.length <= signs.longestLabel && walker.nextNode()) {
    if (!walker.currentNode.parentElement.matches('script, style, noscript')) text += walker.currentNode.data.trim();
  }
  return text;
}

const isPlaced = element => [...placed.values()].some(slot => slot.element === element);
const isPaidLink = element => element.matches('a[rel~=sponsored]');
const isSlot = element => isPlaced(element) || isPaidLink(element) || hasMarker(element) || isNamedAsSlot(element);
const isInSlot = element => ancestry(element).some(isSlot);

const slotCandidates = `${anyMarker}, a[rel~=sponsored], :is(div, aside, section):is([id], [class])`;

// allSlots may have one inside another.
function allSlots() {
  const known = [...placed.values()].map(slot => slot.element).filter(Boolean);
  return [...new Set([...known, ...findAll(slotCandidates).filter(isSlot)])];
}

const resolve = ref => attempt(() => new URL(ref, document.baseURI).href.split('#')[0]);

// addressesIn lists what a slot's attributes and inline scripts name. A script may add more to the end of each.
function addressesIn(slot) {
  const refs = [];
  for (const element of [slot, ...slot.querySelectorAll('*')]) {
    for (const {name, value} of element.attributes) {
      if (name === 'src' || name !== 'href' && /^(https?:|\.{0,2}\/)/.test(value)) refs.push(value);
    }
    if (element.localName === 'script') refs.push(...element.text.match(/(?<=["'`])(https?:|\.{0,2})\/[^"'`\s$\\<>]+/g) ?? []);
  }
  // The address of a whole site, or of this page, would take in far more than the slot's own requests.
  return refs.map(resolve).filter(url => url && !url.endsWith('/') && url !== resolve(''));
}

const isNamedBySlot = url => allSlots().some(slot => addressesIn(slot).some(address => url.startsWith(address)));

// whyRefusePicture lets through only a picture that the reader would see as a part of the page.
function whyRefusePicture(url) {
  const shows = image => [image.currentSrc, image.src].includes(url) ||
    [image, ...image.closest('picture')?.children ?? []].some(source => source.srcset?.split(/[\s,]+/).some(ref => resolve(ref) === url));
  const images = findAll('img').filter(shows);
  if (images.some(isInSlot)) return 'ad';
  const isSpeck = image => ['width', 'height'].some(side => parseFloat(image.getAttribute(side) ?? image.style[side]) <= 2);
  if (images.some(isSpeck)) return 'tracking';
  return images.some(image => image.checkVisibility()) ? '' : 'unneeded';
}

api.whyRefuse = (url, isPicture) => {
  if (isNamedBySlot(url)) return 'ad';
  return isPicture ? whyRefusePicture(url) : '';
};
