import { visit } from 'unist-util-visit';

function element(tagName, properties, ...children) {
  const nodes = children.flat().map((child) => (typeof child === 'string' ? { type: 'text', value: child } : child));
  return { type: 'element', tagName, properties, children: nodes };
}

export function layout({ siteName }) {
  return (tree, file, next) => {
    visit(tree, { tagName: 'img' }, (image) => {
      image.properties.loading = 'lazy';
    });
    const entries = file.data.outline.map(({ id, title }) => element('a', { href: `#${id}` }, title));
    const head = element('head', {}, element('title', {}, `${file.stem} - ${siteName}`));
    const body = element('body', {}, element('nav', { className: ['outline'] }, entries), tree.children);
    next(null, { type: 'root', children: [{ type: 'doctype' }, element('html', { lang: 'en' }, head, body)] });
  };
}
