// What a target of ES5 lets a program do that its source would not.
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { forEachNode, type AnyNode } from '../tree.ts';

/**
 * A class becomes a function: its methods are enumerable, and old-style heirs may call it without `new`. The variables
 * of the top level can be read before their declarations.
 */
export function loosenToEs5(program: TSESTree.Program): void {
  for (const statement of program.body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type === 'VariableDeclaration' && (node.kind === 'let' || node.kind === 'const'))
      Object.assign(node, { kind: 'var' });
  }
  forEachNode(program, (node) => {
    if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') return;
    const body = node.body as AnyNode;
    if (!node.superClass) body.es5 = true;
    for (const member of body.body as AnyNode[]) {
      if (member.kind === 'method' || (member.kind === 'constructor' && !node.superClass))
        (member.value as AnyNode).es5 = true;
    }
  });
}
