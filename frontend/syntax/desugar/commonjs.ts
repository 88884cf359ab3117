// What the compiler makes of `import` and `export` for CommonJS. A file that mixes them with `require` only runs thus.
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { forEachNode, type AnyNode } from '../tree.ts';
import { boundNames, replaceFree } from './bindings.ts';
import {
  expression,
  identifier,
  make,
  nameOf,
  perform,
  prepend,
  property,
  rewrite,
  statements,
  temporary,
} from './build.ts';
import type { Expression, Node, Statement } from './build.ts';
import type { Settings } from './settings.ts';

const exportsSlot = (cause: Node, name: string): Node => property(cause, identifier(cause, 'exports'), name);

const exportValue = (cause: Node, name: string, value: Node): Statement[] =>
  statements(cause)`${exportsSlot(cause, name)} = ${value};`;

const exportLive = (cause: Node, name: string | Node, value: Node): Statement[] =>
  statements(
    cause,
  )`Object.defineProperty(exports, ${name}, { enumerable: true, configurable: true, get: () => ${value} });`;

const isCompiled = (module: Node): Expression =>
  expression(module)`${module}?.__esModule || ${module}?.[Symbol.toStringTag] === 'Module'`;

/** `__importStar`. A module that was not compiled is its own default export, and shows through for its other members. */
const namespaceOf = (module: Node): Expression =>
  expression(module)`${isCompiled(module)} ? ${module} : { __proto__: ${module}, ...${module}, default: ${module} }`;

const isImport = (statement: Node): boolean => 'source' in statement && statement.source !== null;

const isMutable = (node: Node): node is TSESTree.VariableDeclaration =>
  node.type === 'VariableDeclaration' && (node.kind === 'let' || node.kind === 'var');

/**
 * The variables for which it matters whether a namespace is the module or a copy of it. To read a named member does not
 * tell, and one that is called can only be the module.
 */
function namesUsedWhole(program: TSESTree.Program): Set<string> {
  const [parts, whole, called] = [new Set<unknown>(), new Set<string>(), new Set<unknown>()];
  forEachNode(program, (node) => {
    const { type, object, property: key, callee, local, name } = node as AnyNode & Record<string, AnyNode>;
    if (type === 'MemberExpression' && !node.computed && key.name !== 'default') parts.add(object);
    if ((type === 'MemberExpression' || type === 'Property') && !node.computed && !node.shorthand)
      parts.add(key ?? node.key);
    if (type === 'ImportNamespaceSpecifier') parts.add(local);
    if (type === 'CallExpression' || type === 'NewExpression') called.add(callee.name);
    if (type === 'Identifier' && !parts.has(node)) whole.add(name as unknown as string);
  });
  return new Set([...whole].filter((name) => !called.has(name)));
}

class Conversion {
  /** Runs before any `require`, so that a module in a cycle finds these exports. */
  readonly hoisted: Statement[] = [];
  /** By local name: the object whose property the name stands for, and the key. */
  readonly aliases = new Map<string, { owner: Node; key: string }>();
  /** By local name: the names under which `export { ... }` lists it. */
  readonly #listed = new Map<string, string[]>();
  readonly #usedWhole: ReadonlySet<string>;

  constructor(
    program: TSESTree.Program,
    private readonly interop: boolean,
  ) {
    this.#usedWhole = namesUsedWhole(program);
    for (const statement of program.body) {
      if (statement.type !== 'ExportNamedDeclaration' || statement.source) continue;
      for (const { local, exported } of statement.specifiers)
        this.#listed.set(local.name, [...(this.#listed.get(local.name) ?? []), nameOf(exported)]);
    }
  }

  convert(statement: Statement): Node[] {
    const declaration = ('declaration' in statement && statement.declaration) || statement;
    const code = this.#convert(statement);
    const listed = boundNames(statement).flatMap((local) => {
      const names = this.#listed.get(local) ?? [];
      this.#listed.delete(local);
      const put = isMutable(declaration) || statement.type === 'ImportDeclaration' ? exportLive : exportValue;
      return names.flatMap((name) => put(declaration, name, identifier(declaration, local)));
    });
    if (declaration.type !== 'FunctionDeclaration') return [...code, ...listed];
    this.hoisted.push(...listed);
    return code;
  }

  /** The exports of what no statement at the top level declares, such as a `var` in a block. */
  remaining(cause: Node): Statement[] {
    return [...this.#listed].flatMap(([local, names]) =>
      names.flatMap((name) => exportLive(cause, name, identifier(cause, local))),
    );
  }

  #convert(statement: Statement): Node[] {
    switch (statement.type) {
      case 'ImportDeclaration':
        return this.#import(statement);
      case 'ExportAllDeclaration':
        return this.#exportAll(statement);
      case 'ExportNamedDeclaration':
        return statement.declaration ? this.#exportDeclaration(statement.declaration) : this.#forward(statement);
      case 'ExportDefaultDeclaration':
        return this.#exportDefault(statement.declaration);
      case 'TSExportAssignment':
        return statements(statement)`module.exports = ${statement.expression};`;
      default:
        return [statement];
    }
  }

  /** `holder` gives the variable from which a name is read; for `*`, that which holds the namespace. */
  #require(
    source: TSESTree.StringLiteral,
    names: readonly string[],
  ): { code: Statement[]; holder: (name: string) => Node } {
    const [module, wrapper] = ['module', 'wrapper'].map((role) => temporary(source, `${role}${source.range[0]}`));
    const code = statements(source)`const ${module} = require(${source});`;
    const isWrapped = (name: string): boolean => this.interop && (name === 'default' || name === '*');
    if (names.some(isWrapped)) {
      const value = names.includes('*')
        ? namespaceOf(module)
        : expression(source)`${isCompiled(module)} ? ${module} : { default: ${module} }`;
      code.push(...statements(source)`const ${wrapper} = ${value};`);
    }
    return { code, holder: (name) => (isWrapped(name) ? wrapper : module) };
  }

  #import({ source, specifiers }: TSESTree.ImportDeclaration): Statement[] {
    const names = specifiers.map((each) =>
      each.type === 'ImportSpecifier'
        ? nameOf(each.imported)
        : each.type === 'ImportDefaultSpecifier'
          ? 'default'
          : this.#usedWhole.has(each.local.name)
            ? '*'
            : '',
    );
    const { code, holder } = this.#require(source, names);
    for (const [index, { local, type }] of specifiers.entries()) {
      if (type === 'ImportNamespaceSpecifier')
        code.push(...statements(local)`const ${local} = ${holder(names[index])};`);
      else this.aliases.set(local.name, { owner: holder(names[index]), key: names[index] });
    }
    return code;
  }

  #exportAll({ source, exported }: TSESTree.ExportAllDeclaration): Statement[] {
    const { code, holder } = this.#require(source, exported ? ['*'] : []);
    if (exported) return [...code, ...exportValue(exported, nameOf(exported), holder('*'))];
    const forward = exportLive(source, temporary(source, 'name'), expression(source)`${holder('')}[_name]`);
    return statements(source)`${code};
      for (const _name in ${holder('')}) if (_name !== 'default' && !Object.hasOwn(exports, _name)) { ${forward}; }`;
  }

  #forward({ source, specifiers }: TSESTree.ExportNamedDeclaration): Statement[] {
    if (!source) return [];
    const locals = specifiers.map(({ local }) => nameOf(local));
    const { code, holder } = this.#require(source, locals);
    const forwards = specifiers.flatMap(({ local, exported }, index) =>
      exportLive(exported, nameOf(exported), property(local, holder(locals[index]), locals[index])),
    );
    return [...code, ...forwards];
  }

  /** A variable that may change lives in `exports`, where other modules can change it too. */
  #exportVariables(declaration: TSESTree.VariableDeclaration): Statement[] {
    const names = boundNames(declaration);
    for (const name of names) this.aliases.set(name, { owner: identifier(declaration, 'exports'), key: name });
    return declaration.declarations.map((each) =>
      perform(make(each, 'AssignmentExpression', { operator: '=', left: each.id, right: each.init ?? each.id })),
    );
  }

  #exportDeclaration(declaration: Node, exportedAs?: string): Node[] {
    if (isMutable(declaration)) return this.#exportVariables(declaration);
    const code = boundNames(declaration).flatMap((name) =>
      exportValue(declaration, exportedAs ?? name, identifier(declaration, name)),
    );
    // A module in a cycle finds the others undefined until they are declared, which is no error.
    if (declaration.type !== 'FunctionDeclaration') return [declaration, ...code];
    this.hoisted.push(...code);
    return [declaration];
  }

  #exportDefault(value: Node): Node[] {
    if (value.type !== 'FunctionDeclaration' && value.type !== 'ClassDeclaration')
      return exportValue(value, 'default', value);
    if (value.id) return this.#exportDeclaration(value, 'default');
    const code = exportValue(value, 'default', {
      ...value,
      type: value.type.replace('Declaration', 'Expression'),
    } as Node);
    if (value.type === 'ClassDeclaration') return code;
    this.hoisted.push(...code);
    return [];
  }
}

/** Where the compiler does not follow Node, `import()` is a `require` a moment later. */
function requireLater(program: TSESTree.Program, interop: boolean): void {
  rewrite(program, (node) => {
    if (node.type !== 'ImportExpression') return node;
    const isConstant = node.source.type === 'Literal';
    const [specifier, module] = [isConstant ? node.source : temporary(node, 'specifier'), temporary(node, 'module')];
    return expression(node)`Promise.resolve(${isConstant ? [] : node.source}).then((_specifier) => {
      const ${module} = require(${specifier});
      return ${interop ? namespaceOf(module) : module};
    })`;
  });
}

/** `isEsModule` says whether the file was written with `import` or `export`, which also makes it strict. */
export function convertToCommonJs(program: TSESTree.Program, isEsModule: boolean, settings: Settings): void {
  const { body } = program;
  const replacesExports = body.some((statement) => statement.type === 'TSExportAssignment');
  const conversion = new Conversion(program, settings.interop);
  const ordered = settings.hoistsImports ? [...body.filter(isImport), ...body.filter((each) => !isImport(each))] : body;
  program.body = ordered.flatMap((statement) => conversion.convert(statement)) as Statement[];
  const start = { range: [0, 0] } as Node;
  const marker = statements(start)`Object.defineProperty(exports, '__esModule', { value: true });`;
  prepend(program.body, [
    ...(isEsModule && !replacesExports ? marker : []),
    ...conversion.hoisted,
    ...conversion.remaining(start),
  ]);
  if (isEsModule) program.body.unshift(...statements(start)`'use strict';`);
  if (settings.modules === 'commonjs') requireLater(program, settings.interop);

  replaceFree(program, (reference, field) => {
    const alias = conversion.aliases.get(reference.name);
    if (!alias) return reference;
    const value = property(reference, alias.owner, alias.key);
    // An imported function is not called as a method of its module.
    return field === 'callee' || field === 'tag' ? expression(reference)`0, ${value}` : value;
  });
}
