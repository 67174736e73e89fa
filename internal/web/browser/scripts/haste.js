// A page that is only read draws no frames, or none before its five virtual seconds are over.
// So whatever waits for a frame is put on a timer instead.
const frameLength = 16;

// An animation would cost 300 frames a page. After its first ones it gets few.
let framesGiven = 0;
window.requestAnimationFrame = callback =>
  native.setTimeout(() => callback(native.now()), framesGiven++ < 60 ? frameLength : 250);
window.cancelAnimationFrame = native.clearTimeout;

// Half way through, all that the page watches comes into view, as if the reader had scrolled to the end once.
// What it begins to watch after that is in view only on the first screen, or an endless list would never end.
const scrollsAt = native.now() + 2500;

window.IntersectionObserver = class {
  root = null;
  rootMargin = '0px 0px 0px 0px';
  thresholds = [0];
  #callback;
  #watched = new Set();
  #due = new Set();

  constructor(callback) { this.#callback = callback; }

  observe(target) {
    if (this.#watched.has(target)) return;
    this.#watched.add(target);
    if (this.#due.size === 0) native.setTimeout(() => this.#look(), frameLength);
    this.#due.add(target);
  }

  unobserve(target) { this.#watched.delete(target); }
  disconnect() { this.#watched.clear(); }
  takeRecords() { return []; }

  #look() {
    const targets = [...this.#due];
    this.#due.clear();
    const isOnFirstScreen = target => target.getBoundingClientRect().top < innerHeight;
    const later = targets.filter(target => !isOnFirstScreen(target));
    if (later.length > 0 && native.now() < scrollsAt) {
      native.setTimeout(() => this.#report(later, () => true), scrollsAt - native.now());
    }
    this.#report(targets, isOnFirstScreen);
  }

  #report(targets, isInView) {
    const entries = targets.filter(target => this.#watched.has(target)).map(target => {
      const box = target.getBoundingClientRect();
      const isIntersecting = target.getClientRects().length > 0 && isInView(target);
      return {
        target, isIntersecting, intersectionRatio: Number(isIntersecting), time: native.now(),
        boundingClientRect: box, intersectionRect: box, rootBounds: new DOMRect(0, 0, innerWidth, innerHeight),
      };
    });
    if (entries.length > 0) this.#callback(entries, this);
  }
};

// Some lists draw nothing until they have been told their size.
window.ResizeObserver = class {
  #callback;
  #watched = new Set();

  constructor(callback) { this.#callback = callback; }

  observe(target) {
    this.#watched.add(target);
    requestAnimationFrame(() => {
      if (!this.#watched.has(target)) return;
      const contentRect = target.getBoundingClientRect();
      const sizes = [{inlineSize: contentRect.width, blockSize: contentRect.height}];
      this.#callback([{target, contentRect, borderBoxSize: sizes, contentBoxSize: sizes}], this);
    });
  }

  unobserve(target) { this.#watched.delete(target); }
  disconnect() { this.#watched.clear(); }
};

window.requestIdleCallback = callback => native.setTimeout(() => callback({didTimeout: false, timeRemaining: () => 10}), frameLength);
window.cancelIdleCallback = native.clearTimeout;
