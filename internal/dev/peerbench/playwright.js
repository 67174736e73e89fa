// The peer of the render suite: node playwright.js PLAYWRIGHT BROWSER URL. It prints each link as "from to".
// It has the same tuning as siterank: four tabs that are used again, no pictures, and the same switches for speed.
const [playwright, executablePath, start] = process.argv.slice(2);
const args = [
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--disable-gpu', '--disable-software-rasterizer', '--blink-settings=imagesEnabled=false',
  '--enable-features=NetworkServiceInProcess2',
  '--disable-features=BackForwardCache,RenderDocument,PaintHolding,Translate,MediaRouter,OptimizationHints,SpareRendererForSitePerProcess',
];

// pageOf names a link's page as siterank does: a hash route is one, and a heading in it is not.
const pageOf = href => href.replace(/\?id=.*$/, '').replace(/#(\/?|[^/].*)$/, '');

async function linksOf(tab, url) {
  // A hash route must be loaded anew, or the page before it would leave its state behind.
  if (url.includes('#')) await tab.evaluate(() => history.replaceState(null, '', '/left')).catch(() => {});
  await tab.goto(url, {waitUntil: 'networkidle'});
  const hrefs = await tab.evaluate(() => [...document.links].filter(a => !/^#($|[^/])/.test(a.getAttribute('href'))).map(a => a.href));
  return new Set(hrefs.map(pageOf).filter(link => link.startsWith(start) && link !== url));
}

async function main() {
  const browser = await require(playwright).chromium.launch({executablePath, args});
  const tabs = [];
  for (let i = 0; i < 4; i++) tabs.push(await (await browser.newContext({viewport: {width: 1350, height: 940}})).newPage());
  const seen = new Set([start]);
  for (let layer = [start]; layer.length > 0;) {
    const waiting = layer;
    layer = [];
    await Promise.all(tabs.map(async tab => {
      for (let url = waiting.shift(); url; url = waiting.shift()) {
        for (const link of await linksOf(tab, url)) {
          console.log(url, link);
          if (!seen.has(link)) layer.push(link);
          seen.add(link);
        }
      }
    }));
  }
  await browser.close();
}

main();
