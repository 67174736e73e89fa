// prebidCode writes out the bidders that Prebid holds, and the seller whom its supply chain names first.
function prebidCode() {
  const code = new Set();
  const flat = params => Object.fromEntries(Object.entries(params ?? {}).filter(([, value]) => typeof value !== 'object'));
  for (const name of new Set(['pbjs', ...window._pbjsGlobals ?? []])) {
    const prebid = window[name];
    if (!prebid?.getEvents) continue;
    const auctions = prebid.getEvents().filter(event => event.eventType === 'auctionInit');
    const units = [...prebid.adUnits ?? [], ...auctions.flatMap(auction => auction.args.adUnits ?? [])];
    for (const bid of units.flatMap(unit => unit.bids ?? [])) {
      code.add(`pbjs.addAdUnits(${native.stringify({bidder: bid.bidder, params: flat(bid.params)})});`);
    }
    const source = prebid.getConfig('ortb2')?.source;
    const chain = prebid.getConfig('schain')?.config ?? source?.schain ?? source?.ext?.schain;
    const first = chain?.complete === 1 && chain.nodes?.[0];
    if (first) code.add(`pbjs.schain(${native.stringify({asi: String(first.asi).toLowerCase(), sid: String(first.sid)})});`);
  }
  return [...code];
}

// tidyLinks spells out the links that would be read wrongly from the markup alone.
function tidyLinks(root) {
  const isLegacy = document.characterSet !== 'UTF-8';
  if (!isLegacy && !window.$docsify) return;
  for (const link of root.querySelectorAll('a[href]')) {
    // docsify names a heading as #/page?id=heading, which is no other page.
    if (window.$docsify) link.setAttribute('href', link.getAttribute('href').replace(/(#\/[^?]*)\?id=[^&]*$/, '$1'));
    // A query is sent in the page's own encoding.
    if (isLegacy && /\?.*[^ -~]/.test(link.getAttribute('href')) && typeof link.href === 'string') link.setAttribute('href', link.href);
  }
}

function markup() {
  const [, ...shadowRoots] = rootsIn();
  for (const root of [document, ...shadowRoots]) {
    root.querySelectorAll('noscript').forEach(unused => unused.remove());
    tidyLinks(root);
  }
  const base = `<base href="${document.baseURI.replaceAll('&', '&amp;').replaceAll('"', '%22')}">`;
  const code = [...runTimeCode, ...attempt(prebidCode) ?? []].join('\n').replaceAll('<', '\\u003c');
  const content = document.documentElement?.getHTML?.({shadowRoots}) ?? document.documentElement?.innerHTML ?? '';
  return `<!doctype html>${base}${content}${code && `<script>${code}</script>`}`;
}

api.serialize = longest => {
  const html = markup();
  return {html: html.slice(0, longest).toWellFormed(), isCut: html.length > longest, leftFor};
};

// isBlank reports that the page shows next to nothing yet, apart from its menus.
api.isBlank = () => {
  const lengthOf = elements => elements.reduce((sum, element) => sum + element.innerText.trim().length, 0);
  const links = [...document.links].filter(link => !link.closest('nav, header, footer, aside'));
  const menus = [...document.querySelectorAll(':is(nav, header, footer, aside):not(:is(nav, header, footer, aside) *)')];
  return links.length === 0 && lengthOf(document.body ? [document.body] : []) - lengthOf(menus) < 200;
};
