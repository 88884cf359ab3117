// A file that mixes `import` with `require` or `module` only runs as what the compiler makes of it: CommonJS.
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { boundNames, replaceFree } from './bindings.ts';
import { expression, identifier, nameOf, prepend, property, statements, temporary } from './build.ts';
import type { Node, Statement } from './build.ts';

const exportsSlot = (cause: Node, name: string): Node => property(cause, identifier(cause, 'exports'), name);

const exportValue = (cause: Node, name: string, value: Node): Statement[] =>
  statements(cause)`${exportsSlot(cause, name)} = ${value};`;

const exportLive = (cause: Node, name: string | Node, value: Node): Statement[] =>
  statements(
    cause,
  )`Object.defineProperty(exports, ${name}, { enumerable: true, configurable: true, get: () => ${value} });`;

class Conversion {
  /** Runs before any `require`, so that a module in a cycle finds these exports. */
  readonly hoisted: Statement[] = [];
  /** By local name: the variable that holds the module, and the name in it. */
  readonly imports = new Map<string, { module: Node; name: string }>();

  convert(statement: Statement): Node[] {
    switch (statement.type) {
      case 'ImportDeclaration':
        return this.#import(statement);
      case 'ExportAllDeclaration':
        return this.#exportAll(statement);
      case 'ExportNamedDeclaration':
        return statement.declaration ? this.#exportDeclaration(statement.declaration) : this.#exportList(statement);
      case 'ExportDefaultDeclaration':
        return this.#exportDefault(statement.declaration);
      case 'TSExportAssignment':
        return statements(statement)`module.exports = ${statement.expression};`;
      default:
        return [statement];
    }
  }

  /** The default export of a CommonJS module is its `module.exports`, unless it was compiled from an ES module. */
  #require(
    source: TSESTree.StringLiteral,
    names: readonly string[],
  ): { code: Statement[]; holder: (name: string) => Node } {
    const [module, wrapper] = ['module', 'default'].map((role) => temporary(source, `${role}${source.range[0]}`));
    const code = statements(source)`const ${module} = require(${source});`;
    if (names.includes('default')) {
      code.push(
        ...statements(source)`const ${wrapper} = ${module}?.__esModule || ${module}?.[Symbol.toStringTag] === 'Module'
          ? ${module} : { default: ${module} };`,
      );
    }
    return { code, holder: (name) => (name === 'default' ? wrapper : module) };
  }

  #import({ source, specifiers }: TSESTree.ImportDeclaration): Statement[] {
    const names = specifiers.map((each) =>
      each.type === 'ImportSpecifier'
        ? nameOf(each.imported)
        : each.type === 'ImportDefaultSpecifier'
          ? 'default'
          : '*',
    );
    const { code, holder } = this.#require(source, names);
    for (const [index, { local, type }] of specifiers.entries()) {
      if (type === 'ImportNamespaceSpecifier') code.push(...statements(local)`const ${local} = ${holder('*')};`);
      else this.imports.set(local.name, { module: holder(names[index]), name: names[index] });
    }
    return code;
  }

  #exportAll({ source, exported }: TSESTree.ExportAllDeclaration): Statement[] {
    const { code, holder } = this.#require(source, []);
    if (exported) return [...code, ...exportValue(exported, nameOf(exported), holder('*'))];
    const forward = exportLive(source, temporary(source, 'name'), expression(source)`${holder('*')}[_name]`);
    return statements(source)`${code};
      for (const _name in ${holder('*')}) if (_name !== 'default' && !Object.hasOwn(exports, _name)) { ${forward}; }`;
  }

  #exportList({ source, specifiers }: TSESTree.ExportNamedDeclaration): Statement[] {
    const locals = specifiers.map(({ local }) => nameOf(local));
    const required = source && this.#require(source, locals);
    const code = specifiers.flatMap(({ local, exported }, index) => {
      const value = required ? property(local, required.holder(locals[index]), locals[index]) : local;
      return exportLive(exported, nameOf(exported), value);
    });
    if (required) return [...required.code, ...code];
    this.hoisted.push(...code);
    return [];
  }

  #exportDeclaration(declaration: Node, exportedAs?: string): Node[] {
    const isMutable = declaration.type === 'VariableDeclaration' && declaration.kind !== 'const';
    const code = boundNames(declaration).flatMap((name) =>
      (isMutable ? exportLive : exportValue)(declaration, exportedAs ?? name, identifier(declaration, name)),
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
    return exportValue(value, 'default', { ...value, type: value.type.replace('Declaration', 'Expression') } as Node);
  }
}

/** `isEsModule` says whether the file was written with `import` or `export`, which also makes it strict. */
export function convertToCommonJs(program: TSESTree.Program, isEsModule: boolean): void {
  const replacesExports = program.body.some((statement) => statement.type === 'TSExportAssignment');
  const conversion = new Conversion();
  program.body = program.body.flatMap((statement) => conversion.convert(statement)) as Statement[];
  const start = { range: [0, 0] } as Node;
  const marker = statements(start)`Object.defineProperty(exports, '__esModule', { value: true });`;
  prepend(program.body, [...(isEsModule && !replacesExports ? marker : []), ...conversion.hoisted]);
  if (isEsModule) program.body.unshift(...statements(start)`'use strict';`);

  replaceFree(program, (reference, field) => {
    const imported = conversion.imports.get(reference.name);
    if (!imported) return reference;
    const value = property(reference, imported.module, imported.name);
    // An imported function is not called as a method of its module.
    return field === 'callee' || field === 'tag' ? expression(reference)`0, ${value}` : value;
  });
}
