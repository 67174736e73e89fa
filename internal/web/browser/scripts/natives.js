// These are taken before any script of the page can replace them.
const native = {
  setTimeout: window.setTimeout.bind(window),
  clearTimeout: window.clearTimeout.bind(window),
  requestAnimationFrame: window.requestAnimationFrame.bind(window),
  now: performance.now.bind(performance),
  replaceState: history.replaceState.bind(history),
  stringify: JSON.stringify,
  MutationObserver,
};

// api is what siterank calls from outside.
const api = {};
Object.defineProperty(window, '__siterank', {value: api});

// attempt runs a function of the page's, whose faults are not ours.
function attempt(work, ...args) {
  try {
    return work(...args);
  } catch {
    return undefined;
  }
}

// rootsIn lists a document and every open shadow root in it.
function rootsIn(root = document, found = []) {
  found.push(root);
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT);
  while (walker.nextNode()) {
    if (walker.currentNode.shadowRoot) rootsIn(walker.currentNode.shadowRoot, found);
  }
  return found;
}

const findAll = selector => rootsIn().flatMap(root => [...root.querySelectorAll(selector)]);

// ancestry lists an element and those around it, across shadow roots.
function ancestry(element) {
  const line = [];
  for (let at = element; at; at = at.assignedSlot ?? at.parentElement ?? at.parentNode?.host) line.push(at);
  return line;
}
