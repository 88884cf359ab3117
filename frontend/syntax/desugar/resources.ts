import type { TSESTree } from '@typescript-eslint/typescript-estree';
import {
  expression,
  make,
  perform,
  prepend,
  rewrite,
  statements,
  temporary,
  type Node,
  type Statement,
} from './build.ts';

const isUsing = (node: Node | null): node is TSESTree.VariableDeclaration =>
  node?.type === 'VariableDeclaration' && node.kind.endsWith('using');

function disposal(resource: Node, isAsync: boolean): Statement {
  if (!isAsync) return perform(expression(resource)`${resource}?.[Symbol.dispose]()`);
  const call = expression(
    resource,
  )`${resource} && (${resource}[Symbol.asyncDispose] ?? ${resource}[Symbol.dispose]).call(${resource})`;
  return perform(make(resource, 'AwaitExpression', { argument: call }));
}

/** Declarations of a top level have to stay in it, so there the resources are disposed of at the normal end alone. */
function withDisposal(body: Node[], isTopLevel: boolean): Node[] {
  const resources = body.filter(isUsing).flatMap((declaration) => {
    const isAsync = declaration.kind === 'await using';
    Object.assign(declaration, { kind: 'const' });
    return declaration.declarations.map((declarator) => {
      const variable = temporary(declarator, `resource${declarator.range[0]}`);
      declarator.init = expression(declarator)`${variable} = ${declarator.init as Node}`;
      return { variable, dispose: disposal(variable, isAsync) };
    });
  });
  if (resources.length === 0) return body;
  const directives = body.filter((each) => each.type === 'ExpressionStatement' && each.directive !== undefined);
  const guarded = resources.reduceRight(
    (inner, { variable, dispose }) =>
      isTopLevel ? [...inner, dispose] : statements(variable)`try { ${inner}; } finally { ${dispose}; }`,
    body.slice(directives.length),
  );
  const result = [...directives, ...guarded];
  prepend(
    result,
    resources.flatMap(({ variable }) => statements(variable)`let ${variable};`),
  );
  return result;
}

/** Moves a `using` out of a loop's head, into a block of its own. */
function outOfHead(node: Node): Node {
  if (node.type === 'ForStatement' && isUsing(node.init)) {
    return make(node, 'BlockStatement', { body: withDisposal([node.init, { ...node, init: null }], false) });
  }
  if (node.type !== 'ForOfStatement' || !isUsing(node.left)) return node;
  const declaration = node.left;
  declaration.declarations[0].init = temporary(declaration, 'element');
  const body = make(node.body, 'BlockStatement', { body: withDisposal([declaration, node.body], false) });
  const { left } = statements(declaration)`for (const _element of []);`[0] as TSESTree.ForOfStatement;
  return { ...node, left, body };
}

/** Turns `using` declarations into constants and `finally` blocks. */
export function desugarResources(program: TSESTree.Program): void {
  rewrite(program, (node) => {
    if (node.type === 'BlockStatement' || node.type === 'StaticBlock')
      Object.assign(node, { body: withDisposal(node.body, false) });
    return outOfHead(node);
  });
  program.body = withDisposal(program.body, true) as Statement[];
}
