async function api(path, body) {
  const response = await fetch(path, body && {method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(body)})
    .catch(() => { throw new Error('the server does not answer'); });
  const result = await response.json().catch(() => ({error: `the server answered ${response.status}`}));
  if (!response.ok) throw new Error(result.error);
  return result;
}

const failure = error => notice('error', sentence(error.message));
const field = (label, control, size = '') => h(`label${size}`, h('span', label), control);
const input = (name, more) => h('input', {name, autocomplete: 'off', spellcheck: 'false', ...more});
const textarea = (name, rows, more) => h('textarea', {name, rows, spellcheck: 'false', ...more});
const select = (name, options, more) => h('select', {name, ...more}, options.map(([value, label = value]) => h('option', {value}, label)));
const linesOf = text => text.split('\n').map(line => line.trim()).filter(Boolean);

// form calls submit with its values, and shows in place why that failed.
function form(label, submit, ...fields) {
  const button = h('button.primary', label);
  const element = h('form.fields', fields, button, {async onsubmit(event) {
    event.preventDefault();
    if (element.ariaBusy) return;
    element.querySelector('.notice')?.remove();
    element.ariaBusy = 'true';
    button.textContent = 'Working…';
    try {
      await submit(Object.fromEntries(new FormData(element)));
    } catch (error) {
      element.append(failure(error));
    }
    element.ariaBusy = null;
    button.textContent = label;
  }});
  return element;
}

function base64(file) {
  if (!file.size) return null;
  if (file.size > 11 << 20) throw new Error('that file is too large to upload: use the command line');
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(',').pop());
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

const go = path => { location.hash = `#${path}`; };
const title = (eyebrow, heading, lead, ...actions) =>
  h('header.title', eyebrow && h('p.eyebrow', eyebrow), h('h1', heading), lead && h('p.lead', lead), actions.length > 0 && h('p.actions', actions));
