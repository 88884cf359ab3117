import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { boundNames, freeNames, replaceFree } from './bindings.ts';
import { expression, make, nameOf, perform, prepend, property, rewrite, statements, temporary } from './build.ts';
import type { Node, Statement } from './build.ts';

type Enum = TSESTree.TSEnumDeclaration;
type Namespace = TSESTree.TSModuleDeclaration & { id: TSESTree.Identifier; body: TSESTree.TSModuleBlock };

/** The members of each enum and namespace, by dotted name. Declarations of one name merge, and see each other's. */
type Members = Map<string, Set<string>>;

const declarationOf = (statement: Node): Node =>
  statement.type === 'ExportNamedDeclaration' && statement.declaration ? statement.declaration : statement;

const isContainer = (node: Node): node is Enum | Namespace =>
  node.type === 'TSEnumDeclaration' || node.type === 'TSModuleDeclaration';

/** `namespace A.B {}` is `namespace A { export namespace B {} }`. */
function unfoldDottedName(node: TSESTree.TSModuleDeclaration): void {
  while (node.id.type === 'TSQualifiedName') {
    const { left, right } = node.id;
    const declaration = make(node, 'TSModuleDeclaration', {
      id: right,
      body: node.body,
      range: [right.range[0], node.range[1]],
    });
    const body = [make(node, 'ExportNamedDeclaration', { declaration, specifiers: [] })];
    Object.assign(node, { id: left, body: make(node, 'TSModuleBlock', { body }) });
  }
}

function memberNames(node: Enum | Namespace): string[] {
  if (node.type === 'TSEnumDeclaration') return node.body.members.map((member) => nameOf(member.id));
  return node.body.body
    .filter((statement) => statement.type === 'ExportNamedDeclaration')
    .map(declarationOf)
    .flatMap((declaration) => (isContainer(declaration) ? [declaration.id.name] : boundNames(declaration)));
}

function collectMembers(body: readonly Node[], prefix: string, members: Members): Members {
  for (const node of body.map(declarationOf).filter(isContainer)) {
    const path = prefix + node.id.name;
    members.set(path, new Set([...(members.get(path) ?? []), ...memberNames(node)]));
    if (node.type === 'TSModuleDeclaration') collectMembers(node.body.body, `${path}.`, members);
  }
  return members;
}

/** A number maps back to its name, and a string does not. */
function enumBody(node: Enum, self: Node): Statement[] {
  let next: number | Node = 0;
  return node.body.members.flatMap((member) => {
    const name = nameOf(member.id);
    const slot = (): Node => property(member, self, name);
    const { initializer } = member;
    const value =
      initializer?.type === 'Literal' && typeof initializer.value === 'number'
        ? initializer.value
        : (initializer ?? next);
    next = typeof value === 'number' ? value + 1 : expression(member)`${slot()} + 1`;
    if (typeof value === 'number') return statements(member)`${slot()} = ${value}; ${self}[${value}] = ${name};`;
    if (value.type === 'Literal') return statements(member)`${slot()} = ${value};`;
    return statements(member)`${slot()} = ${value}; if (typeof ${slot()} !== 'string') ${self}[${slot()}] = ${name};`;
  });
}

/** An exported variable lives in the namespace object alone, so its declaration becomes a mere assignment. */
function exportInto(self: Node, statement: Node): Node[] {
  const declaration = declarationOf(statement);
  if (declaration === statement) return [statement];
  if (declaration.type === 'VariableDeclaration') {
    return declaration.declarations.flatMap(({ id, init }) => (init ? perform(expression(id)`${id} = ${init}`) : []));
  }
  const { id } = declaration as { id: TSESTree.Identifier };
  return [declaration, ...statements(id)`${property(id, self, id.name)} = ${id};`];
}

function fillContainer(node: Enum | Namespace, path: string, members: Members): Statement[] {
  const { id } = node;
  const self = temporary(id, path);
  const body =
    node.type === 'TSEnumDeclaration'
      ? enumBody(node, self)
      : desugarList(node.body.body, `${path}.`, members).flatMap((statement) => exportInto(self, statement));
  const scope = expression(node)`() => { ${body}; }`;
  replaceFree(scope, (name) => (members.get(path)?.has(name.name) ? property(name, self, name.name) : name));
  // Only a namespace can hold a `var`, which takes a function to contain.
  const run = node.type === 'TSEnumDeclaration' ? body : statements(node)`${scope}();`;
  return statements(node)`{ const ${self} = ${id} || (${id} = {}); ${run}; }`;
}

/** `prefix` is the dotted name of the enclosing namespace, if any. */
function desugarList(body: readonly Node[], prefix: string, members: Members, isTopLevel = false): Node[] {
  const declared = new Set(body.flatMap(boundNames));
  const hoisted: Node[] = [];
  const result = body.flatMap((statement): Node[] => {
    const node = declarationOf(statement);
    if (!isContainer(node)) return [statement];
    const { id } = node;
    const isExported = node !== statement;
    const code: Node[] = fillContainer(node, prefix + id.name, members);
    if (!declared.has(id.name) && !(isExported && prefix)) {
      const [declaration] = isTopLevel ? statements(id)`var ${id};` : statements(id)`let ${id};`;
      code.unshift(isExported ? Object.assign(statement, { declaration }) : declaration);
      declared.add(id.name);
    }
    // The compiler inlines a constant enum, so code above it may use it.
    const isConstant = node.type === 'TSEnumDeclaration' && node.const;
    const outside = isConstant ? freeNames(code[code.length - 1]) : undefined;
    if (!outside || outside.size > 1) return code;
    hoisted.push(...code);
    return [];
  });
  prepend(result, hoisted);
  return result;
}

/** Turns enums and namespaces into the objects that they are at run time. */
export function desugarNamespaces(program: TSESTree.Program): void {
  const desugared = <T extends Node>(body: T[], isTopLevel = false): T[] =>
    body.map(declarationOf).some(isContainer)
      ? (desugarList(body, '', collectMembers(body, '', new Map()), isTopLevel) as T[])
      : body;
  rewrite(program, (node) => {
    if (node.type === 'TSModuleDeclaration') unfoldDottedName(node);
    if (node.type === 'BlockStatement' || node.type === 'StaticBlock') node.body = desugared(node.body);
    if (node.type === 'SwitchCase') node.consequent = desugared(node.consequent);
    return node;
  });
  program.body = desugared(program.body, true);
}
