import type * as ESTree from 'estree';
import { HIDDEN } from '../scopes/lexical-scope.ts';
import { boundNames } from '../scopes/syntax-facts.ts';

/** A statement that names another module. */
export interface Request {
  readonly specifier: string;
  readonly node: ESTree.Node;
}

export interface Imported {
  readonly request: Request;
  /** Undefined for the whole namespace. */
  readonly name: string | undefined;
  readonly node: ESTree.Node;
}

/** The import and export statements of an ES module. */
export interface ModuleSyntax {
  readonly requests: Request[];
  /** By local name. */
  readonly imports: Map<string, Imported>;
  /** By exported name: the local name, or what is passed on from another module. */
  readonly exports: Map<string, string | Imported>;
  /** The modules of `export *`. */
  readonly stars: Request[];
}

const nameOf = (node: ESTree.Identifier | ESTree.Literal): string =>
  node.type === 'Identifier' ? node.name : String(node.value);

function importedName(specifier: ESTree.ImportDeclaration['specifiers'][number]): string | undefined {
  if (specifier.type === 'ImportSpecifier') return nameOf(specifier.imported);
  return specifier.type === 'ImportDefaultSpecifier' ? 'default' : undefined;
}

function declaredNames(node: ESTree.Declaration | null | undefined): string[] {
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => boundNames(id));
  return node ? [node.id.name] : [];
}

export function readModuleSyntax({ body }: ESTree.Program): ModuleSyntax {
  const syntax: ModuleSyntax = { requests: [], imports: new Map(), exports: new Map(), stars: [] };
  const requestOf = (node: ESTree.Node, source: ESTree.Literal): Request => {
    const request = { specifier: String(source.value), node };
    syntax.requests.push(request);
    return request;
  };
  for (const node of body) {
    if (node.type === 'ImportDeclaration') {
      const request = requestOf(node, node.source);
      for (const each of node.specifiers) {
        syntax.imports.set(each.local.name, { request, name: importedName(each), node: each });
      }
    } else if (node.type === 'ExportAllDeclaration') {
      const request = requestOf(node, node.source);
      if (node.exported) syntax.exports.set(nameOf(node.exported), { request, name: undefined, node });
      else syntax.stars.push(request);
    } else if (node.type === 'ExportNamedDeclaration') {
      const request = node.source ? requestOf(node, node.source) : undefined;
      for (const name of declaredNames(node.declaration)) syntax.exports.set(name, name);
      for (const each of node.specifiers) {
        const name = nameOf(each.local);
        syntax.exports.set(nameOf(each.exported), request ? { request, name, node: each } : name);
      }
    } else if (node.type === 'ExportDefaultDeclaration') {
      const { declaration } = node;
      const isDeclared = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
      syntax.exports.set('default', (isDeclared ? declaration.id?.name : undefined) ?? HIDDEN.defaultExport);
    }
  }
  return syntax;
}
