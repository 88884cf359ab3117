import rehypeStringify from 'rehype-stringify';
import remarkParse from 'remark-parse';
import remarkRehype from 'remark-rehype';
import { unified } from 'unified';
import { layout } from './plugins/layout.mjs';
import { links } from './plugins/links.mjs';
import { outline, wordCount } from './plugins/outline.mjs';

export function createProcessor({ pages, base, siteName }) {
  return unified()
    .data('pages', pages)
    .use(remarkParse)
    .use([wordCount, [outline, { maxDepth: 2 }]])
    .use(links, { base })
    .use(remarkRehype)
    .use(layout, { siteName })
    .use(rehypeStringify)
    .freeze();
}
