// The events guide is built in the browser, and names its pages by hash routes.
const app = document.getElementById('app');

function add(parent, tag, text, attributes) {
  return parent.appendChild(Object.assign(document.createElement(tag), {textContent: text}, attributes));
}

async function show() {
  const events = await (await fetch('/events/list.json')).json();
  const number = Number(location.hash.replace('#/', ''));
  const event = events[number - 1];
  app.replaceChildren();
  if (location.hash.length > 2 && !event) {
    document.title = 'Not found';
    add(app, 'p', 'That event was not found.');
    return;
  }
  if (event) {
    document.title = event.title;
    add(app, 'h2', event.title);
    event.text.forEach(paragraph => add(app, 'p', paragraph));
  }
  const list = add(app, 'ul');
  const linked = events.map((other, i) => [other.title, i + 1]).filter(([, place]) => !event || Math.abs(place - number) === 1);
  linked.forEach(([title, place]) => add(add(list, 'li'), 'a', title, {href: `#/${place}`}));
}

addEventListener('hashchange', show);
show();
