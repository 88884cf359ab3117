import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { boundNames, freeNames, scopeOf } from './bindings.ts';
import { expression, make, rewrite, statements, temporary, type Node, type Statement } from './build.ts';
import { entityValue } from './decorator-metadata.ts';

const aliasOf = (statement: Node): TSESTree.TSImportEqualsDeclaration | undefined => {
  const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
  return node?.type === 'TSImportEqualsDeclaration' ? node : undefined;
};

/** The names that a body's own code uses, other than those that this code declares. */
const usedNames = (cause: Node, body: readonly Node[]): Set<string> => freeNames(make(cause, 'Program', { body }));

/** An alias such as `import A = N.B` may name a type, so one that no code uses goes. Later ones use earlier ones. */
function resolveAliases(holder: TSESTree.Program | TSESTree.TSModuleBlock, require: (cause: Node) => Node): void {
  const { body } = holder;
  for (const statement of body.filter(aliasOf).reverse()) {
    const alias = aliasOf(statement) as TSESTree.TSImportEqualsDeclaration;
    const index = body.indexOf(statement);
    body.splice(index, 1);
    if (alias === statement && !usedNames(holder, body).has(alias.id.name)) continue;
    const target = alias.moduleReference;
    const value =
      target.type === 'TSExternalModuleReference'
        ? expression(alias)`${require(alias)}(${target.expression})`
        : entityValue(target);
    const [declaration] = statements(alias)`var ${alias.id} = ${value};`;
    body.splice(index, 0, alias === statement ? declaration : ({ ...statement, declaration } as Statement));
  }
}

/** Turns `import x = ...` into a variable. An ES module makes itself a `require`, as the compiler's output does. */
export function desugarImportAliases(program: TSESTree.Program, isModule: boolean): void {
  let firstUse: Node | undefined;
  const require = (cause: Node): Node =>
    isModule ? temporary((firstUse = cause), 'require') : expression(cause)`require`;
  rewrite(program, (node) => {
    if (node.type === 'TSModuleBlock') resolveAliases(node, require);
    return node;
  });
  resolveAliases(program, require);
  if (!firstUse) return;
  program.body.unshift(
    ...statements(firstUse)`
      import { createRequire as _createRequire } from 'node:module';
      const _require = _createRequire(import.meta.url);`,
  );
}

/** Drops the exports of names that were only types. */
export function elideTypeExports(program: TSESTree.Program, typeNames: ReadonlySet<string>): void {
  const values = new Set(scopeOf(program));
  const isType = (node: Node): boolean =>
    node.type === 'Identifier' && typeNames.has(node.name) && !values.has(node.name);
  program.body = program.body.filter((statement) => {
    if (statement.type === 'ExportDefaultDeclaration') return !isType(statement.declaration);
    if (statement.type === 'TSExportAssignment') return !isType(statement.expression);
    if (statement.type === 'ExportNamedDeclaration' && !statement.source) {
      const specifiers = statement.specifiers.filter(({ local }) => values.has(local.name));
      Object.assign(statement, { specifiers });
    }
    return true;
  });
}

/** Drops the imports that no code uses: the compiler takes them for types, and their modules never run. */
export function elideUnusedImports(program: TSESTree.Program, text: string): void {
  const used = usedNames(
    program,
    program.body.filter((statement) => statement.type !== 'ImportDeclaration'),
  );
  program.body = program.body.filter((statement) => {
    if (statement.type === 'ExportNamedDeclaration' && statement.source) return statement.specifiers.length > 0;
    if (statement.type !== 'ImportDeclaration') return true;
    const isForEffect =
      boundNames(statement).length === 0 && !text.slice(statement.range[0], statement.source.range[0]).includes('{');
    statement.specifiers = statement.specifiers.filter(({ local }) => used.has(local.name));
    return isForEffect || statement.specifiers.length > 0;
  });
}
