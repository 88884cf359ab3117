import { visit } from 'unist-util-visit';

export function links({ base }) {
  const pages = this.data('pages');
  return async (tree, file) => {
    visit(tree, ['link', 'definition'], (node) => {
      if (!node.url.endsWith('.md')) return;
      const page = node.url.slice(0, -3);
      if (!pages.includes(page)) file.message(`no page ${page}`, node, 'site:dead-link');
      node.url = `${base}${page}.html`;
    });
  };
}
