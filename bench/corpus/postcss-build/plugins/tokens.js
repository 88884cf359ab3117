const valueParser = require('postcss-value-parser');

module.exports = ({ rootSize }) => ({
  postcssPlugin: 'tokens',
  prepare(result) {
    const tokens = new Map();
    const functions = {
      rem: (size) => `${valueParser.unit(size).number / rootSize}rem`,
      token(name, declaration) {
        if (!tokens.has(name)) declaration.warn(result, `unknown token ${name}`, { word: name });
        return tokens.get(name) ?? 'initial';
      },
    };
    return {
      AtRule: {
        tokens(rule) {
          rule.walkDecls(({ prop, value }) => void tokens.set(prop, value));
          rule.remove();
        },
      },
      Declaration(declaration) {
        const parsed = valueParser(declaration.value).walk((node) => {
          if (node.type !== 'function' || !Object.hasOwn(functions, node.value)) return;
          Object.assign(node, {
            type: 'word',
            value: functions[node.value](valueParser.stringify(node.nodes), declaration),
          });
        });
        declaration.value = parsed.toString();
        if (declaration.prop === 'size') {
          declaration.cloneBefore({ prop: 'width' });
          declaration.assign({ prop: 'height' });
        }
      },
    };
  },
});
