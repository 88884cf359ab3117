import { page } from '../support.ts';

const pair = (title, flow, script) => ({
  title,
  flow,
  files: page(`const out = document.getElementById('out');\n${script}`),
});

export const PAGE_PAIRS = [
  pair('markup or text', 'url -> html', `out.«innerHTML¦textContent» = location.hash;`),
  pair(
    'two properties of one object',
    'url -> html',
    `
    const state = { query: location.search, title: 'Results' };
    out.innerHTML = state.«query¦title»;`,
  ),
  pair(
    'a property that is overwritten',
    'url -> html',
    `
    const state = { text: location.hash };
    «¦state.text = 'none';»
    out.innerHTML = state.text;`,
  ),
  pair(
    'one function in two contexts',
    'url -> html',
    `
    const bold = (text) => '<b>' + text + '</b>';
    const [hash, title] = [bold(location.hash), bold(document.title)];
    out.innerHTML = «hash¦title»;`,
  ),
  pair(
    'a template that encodes',
    'url -> html',
    'document.write(`<a href="/go?to=${«String¦encodeURIComponent»(document.referrer)}">`);',
  ),
  pair(
    'a sanitizer that is undone',
    'url -> html',
    `out.innerHTML = «decodeURIComponent¦String»(encodeURIComponent(location.hash));`,
  ),
  pair(
    'search parameters',
    'url -> html',
    `
    const given = new URLSearchParams(location.search), fixed = new URLSearchParams('q=all');
    out.insertAdjacentHTML('beforeend', «given¦fixed».get('q'));`,
  ),
  pair(
    'a URL object',
    'url -> code',
    `eval(new URL(«location¦'https://example.com/?run=1'»).searchParams.get('run'));`,
  ),
  pair(
    'split, map and join',
    'url -> html',
    `
    const items = location.hash.split(',').map((part) => '<li>' + part«¦.length» + '</li>');
    out.innerHTML = items.join('');`,
  ),
  pair(
    'a regular expression',
    'url -> html',
    `
    const match = /name=(\\w*.*)/.exec(location.search);
    if (match) out.innerHTML = «match[1]¦'welcome back'»;`,
  ),
  pair(
    'a replacer',
    'url -> html',
    `out.innerHTML = document.title.replace(/\\{name\\}/g, () => «location.hash¦'guest'»);`,
  ),
  pair(
    'character codes',
    'url -> code',
    `
    const codes = [...location.hash].map((letter) => letter.charCodeAt(0) - 1);
    eval(«String.fromCharCode(...codes)¦'count = ' + codes[0]»);`,
  ),
  pair(
    'a parsed message',
    'message -> html',
    `
    addEventListener('message', (event) => {
      const { markup } = JSON.parse(«event.data¦localStorage.getItem('draft')»);
      out.innerHTML = markup;
    });`,
  ),
  pair(
    'a handler property',
    'message -> code',
    `window.onmessage = ({ data }) => setTimeout(«data.code¦() => console.log(data.code)», 10);`,
  ),
  pair(
    'a field and a number',
    'input -> html',
    `
    document.querySelector('input').addEventListener('input', function () {
      out.innerHTML = 'Total: ' + «this.value¦Number(this.value) * 2»;
    });`,
  ),
  pair(
    'state between two events',
    'event -> html',
    `
    let typed = '', presses = 0;
    document.addEventListener('keydown', (event) => { typed += event.key; presses++; });
    out.addEventListener('click', () => { out.innerHTML = «typed¦presses»; });`,
  ),
  pair(
    'a chain of promises',
    'url -> html',
    `
    Promise.resolve(location.hash).then((hash) => «hash.slice(1)¦'ready'»).then((text) => { out.innerHTML = text; });`,
  ),
  pair(
    'await and Promise.all',
    'input -> html',
    `
    const ask = async () => prompt('Name?'), greet = async () => 'Hello';
    (async () => {
      const [name, greeting] = await Promise.all([ask(), greet()]);
      out.innerHTML = «name¦greeting»;
    })();`,
  ),
  pair(
    'a class with accessors',
    'url -> html',
    `
    class Banner {
      #text = 'none';
      set text(value) { this.#text = value; }
      get markup() { return '<p>' + this.#text + '</p>'; }
    }
    const [user, site] = [new Banner(), new Banner()];
    user.text = location.hash;
    site.text = 'News';
    out.innerHTML = «user¦site».markup;`,
  ),
  pair(
    'a Map',
    'url -> code',
    `
    const settings = new Map([['body', location.hash], ['fallback', 'return 1']]);
    new Function(settings.get(«'body'¦'fallback'»));`,
  ),
  pair(
    'a generator',
    'url -> html',
    `
    function* parts() { yield 'head'; yield «location.hash¦'body'»; console.log(location.hash); }
    for (const part of parts()) out.innerHTML += part;`,
  ),
  pair(
    'a thrown error',
    'url -> html',
    `
    try { throw new Error('no page ' + location.pathname); }
    catch (error) { out.innerHTML = error.«message¦name»; }`,
  ),
  pair(
    'the error of a built-in',
    'url -> html',
    `
    try { JSON.parse(«location.hash¦document.title»); } catch (error) { out.innerHTML = error.message; }`,
  ),
  pair(
    'a link as a parser',
    'url -> html',
    `
    const [given, fixed] = [document.createElement('a'), document.createElement('a')];
    given.href = '/go' + location.hash;
    fixed.href = '/home';
    out.innerHTML = «given¦fixed».hash;`,
  ),
  pair(
    'the key that a proxy is asked for',
    'url -> html',
    `
    const table = new Proxy({}, { set(target, key) { out.innerHTML = «key¦'changed'»; return true; } });
    table[location.hash] = 1;`,
  ),
  pair('the last match', 'url -> html', `if (/#(.*)/.test(location.hash)) out.innerHTML = «RegExp.$1¦RegExp.name»;`),
  pair(
    'the text of a script',
    'url -> code',
    `
    const [script, note] = [document.createElement('script'), document.createElement('p')];
    «script¦note».textContent = location.hash;`,
  ),
  pair(
    'a conversion',
    'url -> html',
    `
    const link = { target: location.hash, toString() { return «this.target¦'link'»; } };
    out.innerHTML = 'See ' + link;`,
  ),
  pair('a redirect', 'url -> navigation', `location.href = «''¦'/search?q='» + location.hash.slice(1);`),
  pair('a host that is left open', 'input -> navigation', `window.open('https://example.com«¦/»' + prompt('Page?'));`),
  pair('an attribute', 'url -> code', `out.setAttribute(«'onclick'¦'title'», location.hash);`),
  pair(
    'a table of known pages',
    'url -> html',
    `
    const pages = { '#a': '<p>A</p>', '#b': '<p>B</p>' };
    out.innerHTML = pages[location.hash] || «location.hash¦'Not found'»;`,
  ),
  pair(
    'a test for equality',
    'url -> html',
    `
    (function (tab) { if (tab «!==¦===» '#home') out.innerHTML = tab; })(location.hash);`,
  ),
  pair(
    'local storage',
    'input -> html',
    `
    out.onclick = () => localStorage.setItem('name', document.querySelector('input').value);
    out.onload = () => { out.innerHTML = localStorage.getItem(«'name'¦'theme'»); };`,
  ),
  pair(
    'the keys of a table',
    'url -> html',
    `
    const seen = {};
    seen[location.hash] = 'yes';
    for (const key in seen) out.innerHTML = «key¦seen[key]»;`,
  ),
  pair('Object.assign', 'url -> html', `Object.assign(out, { «innerHTML¦title»: document.URL });`),
];
