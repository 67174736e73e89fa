const routes = [
  [/^\/?$/, homeView], [/^\/sites\/(.+)$/, homeView], [/^\/runs\/(\w+)$/, runView], [/^\/runs\/(\w+)\/whatif$/, whatIfView],
  [/^\/diff\/(\w+)\/(\w+)$/, diffView], [/^\/playground$/, playgroundView],
  [/^\/campaigns$/, campaignsView], [/^\/campaigns\/(\w+)$/, savedCampaignView],
];

const signInView = () => h('article', title(null, 'Sign in', 'This server was started with a token.'),
  card('Token', null, form('Sign in', values => api('/session', values).then(route),
    field('Token', input('token', {type: 'password', required: true, autocomplete: 'current-password'}), '.grow'))));

let leaving = new AbortController();

// route draws the view that the address names. A view's signal tells it when it is left.
async function route() {
  leaving.abort();
  leaving = new AbortController();
  const {signal} = leaving, main = document.getElementById('main'), path = location.hash.slice(1);
  const [pattern, view] = routes.find(([pattern]) => pattern.test(path)) ?? [];
  const slow = setTimeout(() => signal.aborted || main.replaceChildren(empty('Loading…')), 200);
  let content;
  try {
    if (!view) throw new Error('there is no such page');
    content = (await api('/session')).admitted ? await view(signal, ...path.match(pattern).slice(1).map(decodeURIComponent)) : signInView();
  } catch (error) {
    content = h('article', failure(error), h('p', h('a', {href: '#/'}, 'Back to the runs')));
  }
  clearTimeout(slow);
  if (signal.aborted) return;
  document.querySelector('dialog')?.close();
  main.replaceChildren(content);
  document.title = `${main.querySelector('h1')?.textContent ?? 'Error'} · siterank`;
  const links = [...document.querySelectorAll('nav a')];
  const current = links.findLast(link => `#${path || '/'}`.startsWith(link.hash));
  links.forEach(link => link.ariaCurrent = link === current ? 'page' : null);
  main.focus({preventScroll: true});
  scrollTo(0, 0);
}

addEventListener('hashchange', route);
route();
