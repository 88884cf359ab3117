import { SKIP, visit } from 'unist-util-visit';

const textOf = (node) => node.value ?? node.children?.map(textOf).join('') ?? '';

export const wordCount = () => (tree, file) => {
  file.data.words = 0;
  visit(tree, 'text', ({ value }) => {
    file.data.words += value.split(/\s+/).filter(Boolean).length;
  });
};

export function outline({ maxDepth }) {
  return (tree, file) => {
    file.data.outline = [];
    visit(
      tree,
      (node) => node.type === 'heading' && node.depth <= maxDepth,
      (heading) => {
        const title = textOf(heading);
        const id = title.toLowerCase().replace(/\W+/g, '-');
        heading.data = { hProperties: { id } };
        file.data.outline.push({ id, title });
        return SKIP;
      },
    );
  };
}
