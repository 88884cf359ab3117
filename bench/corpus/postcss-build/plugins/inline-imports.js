const { readFile } = require('node:fs/promises');
const path = require('node:path');

module.exports = () => ({
  postcssPlugin: 'inline-imports',
  async Once(root, { parse, result }) {
    const imports = [];
    root.walkAtRules('import', (rule) => {
      imports.push(rule);
    });
    for (const rule of imports) {
      const file = path.resolve(path.dirname(root.source.input.file), rule.params.replace(/['"]/g, ''));
      rule.replaceWith(parse(await readFile(file, 'utf8'), { from: file }).nodes);
      result.messages.push({ type: 'dependency', plugin: 'inline-imports', file: path.basename(file) });
    }
  },
});
