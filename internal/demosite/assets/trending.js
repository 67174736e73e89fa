// A made-for-advertising section. Its served HTML shows only a loader.
const isPaidVisit = /utm_/.test(location.search);
const paragraphs = [...document.querySelectorAll('main p')];
let count = 0;

function addSlot(className, size, place) {
  const element = Object.assign(document.createElement('div'), {id: `unit-${++count}`, className});
  place(element);
  googletag.defineSlot('/7700/trending', size, element.id).addService(googletag.pubads());
  googletag.display(element.id);
}

googletag.cmd.push(() => {
  googletag.enableServices();
  const isPhone = innerWidth < 600;
  for (const paragraph of isPaidVisit ? paragraphs : paragraphs.slice(0, 1)) {
    addSlot('unit', [[300, 250], [336, 280]], slot => paragraph.after(slot));
    if (isPaidVisit) addSlot('unit', isPhone ? [320, 100] : [728, 90], slot => paragraph.before(slot));
  }
  const pile = Object.assign(document.createElement('div'), {className: 'pile'});
  paragraphs[1].after(pile);
  addSlot('unit', [300, 250], slot => pile.append(slot));
  addSlot('unit', [300, 250], slot => pile.append(slot));
  addSlot('spare', [300, 250], slot => pile.after(slot));
  addSlot('anchor', isPhone ? [336, 320] : [728, 90], slot => document.body.append(slot));
  setInterval(() => googletag.pubads().refresh(), 12_000);
});
