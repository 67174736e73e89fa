// Where things stand on the page, and whether a reader can see them.

// An app may scroll one element in place of the whole document.
function findScroller() {
  const whole = document.scrollingElement ?? document.documentElement;
  if (whole.scrollHeight > innerHeight * 1.1) return whole;
  const scrolls = element => element.clientHeight > innerHeight / 2 && element.clientWidth > screenWidth() / 2 &&
    element.scrollHeight > element.clientHeight * 1.1 && /auto|scroll/.test(getComputedStyle(element).overflowY);
  return findAll('body, body *').find(scrolls) ?? whole;
}

let scroller = null;

// boxOf gives an element's place on the page. One that is fixed has its place on the first screen.
function boxOf(element, isFixed = false) {
  const {x, y, width, height} = element.getBoundingClientRect();
  return {x, y: isFixed ? y : y + scroller.scrollTop, width, height};
}

function union(boxes) {
  const least = read => boxes.reduce((found, box) => Math.min(found, read(box)), Infinity);
  const [x, y] = [least(box => box.x), least(box => box.y)];
  return {x, y, width: -least(box => -box.x - box.width) - x, height: -least(box => -box.y - box.height) - y};
}

const isShown = element => element.checkVisibility({opacityProperty: true, visibilityProperty: true});

// shareUnclipped is the part of an element that those around it do not cut off. What can be scrolled to is not cut off.
function shareUnclipped(element) {
  const whole = element.getBoundingClientRect();
  let {left, top, right, bottom} = whole;
  let position = 'static';
  for (const around of ancestry(element).slice(1)) {
    const style = getComputedStyle(around), box = around.getBoundingClientRect();
    if (around === document.body || around === scroller || position === 'fixed') break;
    if (position === 'absolute' && style.position === 'static') continue; // It has left this one's flow.
    position = style.position;
    const cuts = (overflow, room) => /hidden|clip/.test(overflow) || overflow !== 'visible' && room < 10;
    if (cuts(style.overflowX, box.width)) [left, right] = [Math.max(left, box.left), Math.min(right, box.right)];
    if (cuts(style.overflowY, box.height)) [top, bottom] = [Math.max(top, box.top), Math.min(bottom, box.bottom)];
    if (/scroll|auto/.test(style.overflowY + style.overflowX) && box.height >= 10) break;
  }
  return Math.max(0, right - left) * Math.max(0, bottom - top) / (whole.width * whole.height);
}

// whyHidden returns '' for an element that a reader can see, at least after scrolling to it.
function whyHidden(element, isFixed) {
  if (!element.checkVisibility()) return 'its style is display: none';
  if (!element.checkVisibility({visibilityProperty: true})) return 'its style is visibility: hidden';
  const opacity = ancestry(element).reduce((product, at) => product * getComputedStyle(at).opacity, 1);
  if (opacity < 0.05) return 'it is transparent';
  const box = boxOf(element, isFixed);
  if (box.width < 3 || box.height < 3) return 'it has no size';
  const bottom = isFixed ? innerHeight : Math.max(scroller.scrollHeight, innerHeight);
  if (box.x + box.width <= 0 || box.y + box.height <= 0 || box.x >= innerWidth || box.y >= bottom + 1) return 'it lies outside the page';
  return shareUnclipped(element) < 0.05 ? 'a smaller element cuts it off' : '';
}

// stickiness is 'fixed', 'sticky' or ''. What holds the content too is the page's frame, and no ad that follows the reader.
function stickiness(element, content) {
  for (const at of ancestry(element)) {
    if (at === document.body || at === scroller || at.contains(content)) break;
    const {position} = getComputedStyle(at);
    if (position === 'fixed') return 'fixed';
    const roomToTravel = (at.parentElement?.offsetHeight ?? 0) - at.offsetHeight;
    if (position === 'sticky' && roomToTravel > innerHeight / 2) return 'sticky';
  }
  return '';
}

const templateParts = 'nav, aside, dialog, [role=navigation], [role=banner], [role=contentinfo], [role=complementary], [role=dialog], ' +
  ':is(header, footer, #header, #footer, .header, .footer, .site-header, .site-footer, #sidebar, .sidebar):not(:is(main, article) *)';

const textLength = element => element.innerText?.length ?? 0;
const longestOf = elements => elements.filter(isShown).sort((a, b) => textLength(b) - textLength(a))[0];

// passagesIn lists the elements that hold a page's own text and pictures.
function passagesIn(root) {
  const holdsText = element => [...element.childNodes].some(node => node.nodeType === Node.TEXT_NODE && node.data.trim());
  const isContent = element => (holdsText(element) || element.matches('img, video, canvas')) && isShown(element) && !element.closest(templateParts);
  const slots = allSlots();
  return rootsIn(root).flatMap(inner => [...inner.querySelectorAll('*')])
    .filter(element => isContent(element) && !slots.some(slot => slot.contains(element)));
}

// findContent returns the main content's element, and a function for its box. That ends
// with the story, so that the comments and the ads below it are left out.
function findContent() {
  const main = longestOf(findAll('main, [role=main]'));
  const around = main ?? document.body;
  const longest = longestOf([...around.querySelectorAll('article')]);
  const story = longest && textLength(longest) > textLength(around) * (main ? 0.5 : 0.3) ? longest : null;
  const marked = [main, story].filter(element => element?.offsetHeight > 0);
  if (marked.length > 0) {
    const [outer, inner] = [marked[0], marked.at(-1)];
    return {element: inner, box: () => ({...boxOf(inner), y: boxOf(outer).y, height: boxOf(inner).y + boxOf(inner).height - boxOf(outer).y})};
  }
  const passages = passagesIn(around).filter(element => boxOf(element).x > -screenWidth() && stickiness(element, null) !== 'fixed');
  if (passages.length === 0) return {element: around, box: () => isShown(around) ? boxOf(around) : null};
  return {element: longestOf(passages), box: () => union(passages.map(element => boxOf(element)))};
}
