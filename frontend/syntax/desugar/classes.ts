import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { SourceSyntaxError } from '../tree.ts';
import { expression, identifier, make, mapChildren, statements, temporary } from './build.ts';
import type { Class, Node, Replacement, Statement } from './build.ts';
import { desugarFields, expandAccessor } from './class-fields.ts';
import { applyLegacyDecorators } from './legacy-decorators.ts';
import type { Settings } from './settings.ts';
import { applyStandardDecorators } from './standard-decorators.ts';

const isDecorated = (node: Node): boolean => 'decorators' in node && (node.decorators ?? []).length > 0;

const parametersOf = (node: Class): Node[] =>
  node.body.body.flatMap((member) => (member.type === 'MethodDefinition' ? member.value.params : []));

/** Whether the class needs variables around it. */
const needsSurroundings = (node: Class): boolean =>
  [node, ...node.body.body, ...parametersOf(node)].some(isDecorated) ||
  node.body.body.some((member) => member.type === 'AccessorProperty' && member.computed);

/** The `await` or `yield` below `node` that belongs to the function around it, if there is one. */
export function findSuspension(node: Node): Node | undefined {
  if (node.type === 'AwaitExpression' || node.type === 'YieldExpression') return node;
  if (node.type === 'ForOfStatement' && node.await) return node;
  let found: Node | undefined;
  mapChildren(node, (child) => {
    if (!/Function/.test(child.type)) found ??= findSuspension(child);
    return child;
  });
  return found;
}

/** Declares `binding`, and gives it the decorated class. */
function defineDecorated(node: Class, binding: TSESTree.Identifier, name: string, settings: Settings): Statement[] {
  // Only legacy decorators can stand on parameters, whatever the settings that were found say.
  const isLegacy = settings.legacyDecorators || parametersOf(node).some(isDecorated);
  const { before, after } = isLegacy
    ? applyLegacyDecorators(node, binding)
    : applyStandardDecorators(node, binding, name);
  desugarFields(node, settings.defineFields);
  // Without a name of its own, the class's code sees `binding`, and so the class that the decorators return.
  const anonymous = { ...node, type: 'ClassExpression', id: null } as Node;
  const holder = expression(node)`{ ${name}: ${anonymous} }`;
  return statements(
    node,
  )`let ${binding}; { ${before}; ${make(node, 'ExpressionStatement', { expression: holder })}; ${after}; }`;
}

const exportAs = (local: TSESTree.Identifier, name: string): Node => {
  const specifier = make(local, 'ExportSpecifier', { local: { ...local }, exported: identifier(local, name) });
  return make(local, 'ExportNamedDeclaration', { declaration: null, source: null, specifiers: [specifier] });
};

function desugarClass(node: Class, parent: Node, settings: Settings): Replacement {
  if (!needsSurroundings(node)) {
    node.body.body = node.body.body.flatMap((member) =>
      member.type === 'AccessorProperty' ? expandAccessor(member) : member,
    );
    desugarFields(node, settings.defineFields);
    return node;
  }
  const isDefault = parent.type === 'ExportDefaultDeclaration';
  const assignedTo = parent.type === 'VariableDeclarator' && parent.id.type === 'Identifier' ? parent.id.name : '';
  const binding = node.id ?? temporary(node, `class${node.range[0]}`);
  const code = defineDecorated(node, binding, node.id?.name ?? (isDefault ? 'default' : assignedTo), settings);
  if (node.type === 'ClassExpression') {
    const suspension = findSuspension(code[1]);
    if (suspension)
      throw new SourceSyntaxError('A decorated class expression may not await or yield here', suspension.range[0]);
    return expression(node)`(() => { ${code}; return ${binding}; })()`;
  }
  if (isDefault) return [...code, exportAs(binding, 'default')];
  return parent.type === 'ExportNamedDeclaration' ? [{ ...parent, declaration: code[0] } as Node, code[1]] : code;
}

/** Turns decorators, `accessor` fields, parameter properties and assigned fields into plain classes. */
export function desugarClasses(root: Node, settings: Settings): void {
  mapChildren(root, (child) => {
    const exported = child.type === 'ExportNamedDeclaration' || child.type === 'ExportDefaultDeclaration';
    const node = exported && child.declaration?.type === 'ClassDeclaration' ? child.declaration : child;
    desugarClasses(node, settings);
    if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') return child;
    const replacement = desugarClass(node, node === child ? root : child, settings);
    return replacement === node ? child : replacement;
  });
}
