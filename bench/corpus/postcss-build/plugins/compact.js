module.exports = () => ({
  postcssPlugin: 'compact',
  Comment: (comment) => void comment.remove(),
  OnceExit(root) {
    root.walkRules((rule) => {
      const previous = rule.prev();
      if (previous?.selector === rule.selector) previous.append(rule.nodes);
      if (rule.nodes.length === 0) rule.remove();
      else rule.selectors = rule.selectors.toSorted();
    });
    root.cleanRaws();
  },
});
module.exports.postcss = true;
