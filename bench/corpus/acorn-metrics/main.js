const fs = require('node:fs');
const acorn = require('acorn');
const walk = require('acorn-walk');

const countStatements = (Base) =>
  class extends Base {
    parseStatement(...args) {
      this.statements = (this.statements ?? 0) + 1;
      return super.parseStatement(...args);
    }

    parseTopLevel(node) {
      return Object.assign(super.parseTopLevel(node), { statements: this.statements });
    }
  };
const Parser = acorn.Parser.extend(countStatements);

const BRANCHES = new Set(['IfStatement', 'ForOfStatement', 'WhileStatement', 'SwitchCase', 'ConditionalExpression']);

function measure(source) {
  const comments = [];
  const tree = Parser.parse(source, {
    ecmaVersion: 'latest',
    sourceType: 'module',
    locations: true,
    onComment: comments,
  });
  const imports = [];
  const complexity = new Map();
  walk.simple(tree, { ImportDeclaration: (node) => imports.push(node.source.value) });
  walk.fullAncestor(tree, (node, state, ancestors) => {
    const line = ancestors.findLast(({ type }) => type.includes('Function'))?.loc.start.line;
    if (BRANCHES.has(node.type)) complexity.set(line, (complexity.get(line) ?? 1) + 1);
  });
  const nesting = { deepest: 0 };
  walk.recursive(tree, 0, {
    Function(node, depth, visit) {
      nesting.deepest = Math.max(nesting.deepest, depth + 1);
      visit(node.body, depth + 1);
    },
  });
  const tokens = [...acorn.tokenizer(source, { ecmaVersion: 'latest', sourceType: 'module' })].length;
  return { statements: tree.statements, comments: comments.length, imports, complexity, ...nesting, tokens };
}

for (const file of process.argv.slice(2)) {
  try {
    console.log(file, measure(fs.readFileSync(file, 'utf8')));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    console.log(file, error.message);
  }
}
