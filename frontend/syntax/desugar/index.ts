import type { TSESTree } from '@typescript-eslint/typescript-estree';
import type * as ESTree from 'estree';
import { isTypeScript } from '../../inputs/file-system.ts';
import { SourceSyntaxError, forEachNode, type Goal, type ParsedSource } from '../tree.ts';
import { addAmbientEnums } from './ambient-enums.ts';
import { boundNames, freeNames } from './bindings.ts';
import { statements, type Node } from './build.ts';
import { desugarClasses, findSuspension } from './classes.ts';
import { convertToCommonJs } from './commonjs.ts';
import { addDecoratorMetadata } from './decorator-metadata.ts';
import { eraseTypes } from './erase-types.ts';
import { loosenToEs5 } from './es5.ts';
import { desugarImportAliases, elideTypeExports, elideUnusedImports } from './imports.ts';
import { desugarJsx } from './jsx.ts';
import { desugarNamespaces } from './namespaces.ts';
import { desugarResources } from './resources.ts';
import { settingsFor, type JsxCompletion } from './settings.ts';

const COMMONJS_VARIABLES = ['require', 'module', 'exports', '__dirname', '__filename'];

/** A tsconfig.json says how a script's JSX and decorators are compiled, but not its modules or classes. */
const AS_JAVASCRIPT = { defineFields: true, keepUnusedImports: true, interop: true, isEs5: false, modules: undefined };

const isModuleSyntax = (statement: Node): boolean => /^(Import|Export|TSExportAssignment)/.test(statement.type);

/** The names declared at the top level as types, or possibly as such. Ambient values are not among them. */
function typeNames({ body }: TSESTree.Program): Set<string> {
  const names = body.flatMap((statement) => {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    const isType = node && /^TS(Interface|TypeAlias|Module)Declaration$/.test(node.type) && 'id' in node;
    return boundNames(isType ? node.id : node?.type === 'ImportDeclaration' ? node : null);
  });
  return new Set(names);
}

function onlyRunsAsModule(program: TSESTree.Program): boolean {
  let found = findSuspension(program) !== undefined;
  forEachNode(
    program,
    (node) => (found ||= node.type === 'MetaProperty' && (node.meta as { name: string }).name === 'import'),
  );
  return found;
}

function usesCommonJs(program: TSESTree.Program): boolean {
  const free = freeNames(program);
  return (
    program.body.some((each) => each.type === 'TSExportAssignment') || COMMONJS_VARIABLES.some((name) => free.has(name))
  );
}

function reject(statement: Node | undefined, message: string): void {
  if (statement) throw new SourceSyntaxError(message, statement.range[0]);
}

/** Turns a tree of TypeScript, JSX or proposed syntax, whose nodes have a `range`, into plain ESTree that does the same. */
export function desugar(
  program: TSESTree.Program,
  text: string,
  path: string,
  wanted: Goal | 'detect',
  completeJsx?: JsxCompletion,
): ParsedSource {
  const project = settingsFor(path);
  const hasTypes = isTypeScript(path);
  const settings = hasTypes ? project : { ...project, ...AS_JAVASCRIPT };
  const moduleSyntax = program.body.find(isModuleSyntax);
  const types = typeNames(program);
  // What the compiler would refuse to make CommonJS of is run by some other tool.
  const mayBeModule = wanted === 'detect' || (wanted === 'commonjs' && /\.tsx?$/i.test(path));
  const mustBeModule = wanted === 'module' || (mayBeModule && onlyRunsAsModule(program));

  if (settings.legacyDecorators && settings.decoratorMetadata && hasTypes) addDecoratorMetadata(program, path);
  if (hasTypes && /^(tsc|ts-node)$/.test(settings.compiler)) addAmbientEnums(program, path);
  eraseTypes(program);
  if (wanted === 'script') reject(program.body.find(isModuleSyntax), 'A classic script cannot import or export');
  desugarJsx(program, text, () => completeJsx?.(settings, path) ?? settings, wanted !== 'script');
  desugarClasses(program, settings);
  desugarImportAliases(program, mustBeModule);
  desugarNamespaces(program);
  desugarResources(program);
  elideTypeExports(program, types);
  if (!settings.keepUnusedImports) elideUnusedImports(program, text);

  const isMixed = (): boolean => hasTypes && usesCommonJs(program);
  const isModule = mustBeModule || (wanted === 'detect' && moduleSyntax !== undefined && !isMixed());
  const goal = isModule ? 'module' : wanted === 'script' ? 'script' : 'commonjs';
  if (goal === 'commonjs') convertToCommonJs(program, moduleSyntax !== undefined, settings);
  if (settings.isEs5) loosenToEs5(program);
  if (hasTypes && settings.alwaysStrict && moduleSyntax === undefined && !isModule)
    program.body.unshift(...statements({ range: [0, 0] } as Node)`'use strict';`);
  reject(
    program.body.find((each) => each.type === 'TSExportAssignment'),
    "An ES module cannot use 'export ='",
  );

  program.sourceType = isModule ? 'module' : 'script';
  program.range = [0, text.length];
  forEachNode(program, (node) => void ([node.start, node.end] = node.range as [number, number]));
  return { ast: program as unknown as ESTree.Program, goal };
}
