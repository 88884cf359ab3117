import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { isDependency } from '../inputs/file-system.ts';
import { expression } from '../syntax/desugar/build.ts';
import type { ParsedSource } from '../syntax/tree.ts';
import { dependsOn } from '../syntax/versions.ts';
import { linkAmdCalls, type AmdLinks } from './calls.ts';

/** The bundlers that take AMD modules as they are. */
const BUNDLERS = ['webpack', '@rspack/core', 'laravel-mix', '@symfony/webpack-encore'];

/** The start of a statement, which the `define` of a UMD module seldom is; that has a branch for CommonJS anyway. */
const AMD_CALL = /^;?define\s*\(|\brequire\s*\(\s*\[/m;

const AS_COMMONJS: AmdLinks = {
  namesIn: (list) =>
    list.type === 'ArrayExpression'
      ? list.elements.map((each) => [(each as TSESTree.Literal | null)?.value].find((name) => typeof name === 'string'))
      : undefined,
  load: (cause, name) => expression(cause)`require(${name})`,
  define: (cause, _name, instantiate) => expression(cause)`${instantiate}(module)`,
  require: (cause) => expression(cause)`require`,
};

/** A bundler makes a CommonJS module of an AMD one. */
export function withBundledAmd(parsed: ParsedSource, text: string, path: string): ParsedSource {
  if (parsed.goal !== 'commonjs' || !AMD_CALL.test(text)) return parsed;
  const project = isDependency(path) ? path.replace(/node_modules.*/s, 'file') : path;
  if (dependsOn(project, ...BUNDLERS)) linkAmdCalls(parsed.ast, AS_COMMONJS);
  return parsed;
}
