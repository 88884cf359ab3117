import { mapChildren, type Node } from './build.ts';

/** The names that a pattern or a declaration binds. */
export function boundNames(node: Node | null): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ArrayPattern':
      return node.elements.flatMap(boundNames);
    case 'ObjectPattern':
      return node.properties.flatMap((each) => boundNames(each.type === 'Property' ? each.value : each));
    case 'AssignmentPattern':
      return boundNames(node.left);
    case 'RestElement':
      return boundNames(node.argument);
    case 'VariableDeclaration':
      return node.declarations.flatMap((declarator) => boundNames(declarator.id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSImportEqualsDeclaration':
      return boundNames(node.id);
    case 'ImportDeclaration':
      return node.specifiers.map((specifier) => specifier.local.name);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration?.type === 'Identifier' ? [] : boundNames(node.declaration);
    default:
      return [];
  }
}

function hoistedNames(node: Node, names: string[] = []): string[] {
  if (node.type === 'VariableDeclaration' && node.kind === 'var') names.push(...boundNames(node));
  mapChildren(node, (child) => {
    if (/Statement$|^(VariableDeclaration|SwitchCase|CatchClause)$/.test(child.type)) hoistedNames(child, names);
    return child;
  });
  return names;
}

/** The names of the scope that a node opens. Functions in blocks stay there, as they do in strict code. */
export function scopeOf(node: Node): string[] {
  switch (node.type) {
    case 'Program':
    case 'StaticBlock':
      return [...node.body.flatMap(boundNames), ...hoistedNames(node)];
    case 'BlockStatement':
      return node.body.flatMap(boundNames);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return [...[node.id, ...node.params].flatMap(boundNames), ...hoistedNames(node.body)];
    case 'ClassExpression':
      return boundNames(node.id);
    case 'CatchClause':
      return boundNames(node.param);
    case 'SwitchStatement':
      return node.cases.flatMap((each) => each.consequent.flatMap(boundNames));
    case 'ForStatement':
      return node.init?.type === 'VariableDeclaration' ? boundNames(node.init) : [];
    case 'ForInStatement':
    case 'ForOfStatement':
      return node.left.type === 'VariableDeclaration' ? boundNames(node.left) : [];
    default:
      return [];
  }
}

/** Whether an identifier in this field of its parent spells something other than a variable. */
function isMereName(parent: Node, field: string): boolean {
  if (field === 'key' || field === 'property') return !('computed' in parent && parent.computed);
  return ['label', 'exported', 'meta'].includes(field);
}

/** Passes through `replace` each identifier that refers to a variable declared outside of `root`'s own scopes. */
export function replaceFree(root: Node, replace: (reference: Node & { name: string }, field: string) => Node): void {
  const scopes: Set<string>[] = [];
  const visit = (node: Node): void => {
    if (node.type === 'ImportDeclaration' || (node.type === 'ExportNamedDeclaration' && node.source)) return;
    scopes.push(new Set(scopeOf(node)));
    mapChildren(node, (child, field) => {
      if (child.type !== 'Identifier') visit(child);
      else if (!isMereName(node, field) && !scopes.some((scope) => scope.has(child.name))) return replace(child, field);
      return child;
    });
    if (node.type === 'Property' && node.value.type !== 'Identifier') node.shorthand = false;
    scopes.pop();
  };
  visit(root);
}

export function freeNames(root: Node): Set<string> {
  const names = new Set<string>();
  replaceFree(root, (reference) => {
    names.add(reference.name);
    return reference;
  });
  return names;
}
