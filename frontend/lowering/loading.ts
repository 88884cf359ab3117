// Calls that name code by a computed path or by a pattern.
import type * as ESTree from 'estree';
import { isDependency } from '../inputs/file-system.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import type { SourceFile } from '../ir/sites.ts';
import type { Mode } from '../modules/module.ts';
import { requiredSpecifier, staticKey, stringValue } from '../scopes/syntax-facts.ts';
import type { Context } from './context.ts';
import { patternImportAt } from './defines.ts';
import { lowerPatternImport } from './pattern-imports.ts';
import { HOLE, StaticPaths } from './static-paths.ts';
import { certainBinding } from './variables.ts';

/** The functions whose result is a path, by the last part of their names. */
const PATH_FUNCTION = /^(join|resolve|dirname|fileURLToPath|pathToFileURL|URL)$/;

/** The helpers that do with a path what these functions of the hosts do. */
const PATH_USERS: ReadonlyMap<string | undefined, string> = new Map([
  ...['fs.readdir', 'fs.readdirSync', 'fs.opendir', 'fs.opendirSync'].map(
    (name) => [name, 'noteListedFolder'] as const,
  ),
  ...['child_process.fork', 'worker_threads.Worker'].map((name) => [name, 'startChild'] as const),
  ...['Worker', 'SharedWorker', 'navigator.serviceWorker.register'].map((name) => [name, 'startWorker'] as const),
]);

const PATH_USER = /^(readdir|opendir)(Sync)?$|^(fork|(Shared)?Worker|register)$/;

function lastNameOf(callee: ESTree.Node): string {
  if (callee.type === 'SequenceExpression') return lastNameOf(callee.expressions.at(-1)!);
  if (callee.type === 'MemberExpression') return staticKey(callee.property, callee.computed) ?? '';
  return callee.type === 'Identifier' ? callee.name : '';
}

function readerOf({ unit }: Context): StaticPaths | undefined {
  const { linker } = unit.options;
  return linker && unit.file.kind === 'user' ? new StaticPaths(unit, () => linker.workingFolder()) : undefined;
}

/** What a bundler makes of the call, if it does not leave it to the run. */
export function lowerBundledCall(cx: Context, node: ESTree.SimpleCallExpression): Register | undefined {
  const { linker } = cx.unit.options;
  if (!linker) return undefined;
  const form = patternImportAt(cx, node.callee);
  if (form) return lowerPatternImport(cx, node, form, linker);
  const specifier = requiredSpecifier(node);
  const isInModule =
    specifier !== undefined && cx.unit.root.kind === 'module' && certainBinding(cx, 'require') === null;
  return isInModule && linker.isBundled() && linker.mayRequire()
    ? cx.run(linker.loader(specifier, 'require'), node)
    : undefined;
}

/** A closure that loads any of the modules that the specifier may name, as far as its text shows. */
export function guessedLoader(cx: Context, specifier: ESTree.Node, mode: Mode, from?: string): Register | undefined {
  const parts = readerOf(cx)?.pathOf(specifier, cx.scope).text.split(HOLE);
  const loader = parts && cx.unit.options.linker!.guessed(parts, mode, from);
  return loader && cx.closure(loader, NONE, specifier);
}

/** The result of a call or of `new`, with what the text tells of the paths in it. */
export function withStaticPaths(cx: Context, node: ESTree.CallExpression, result: Register): Register {
  const { callee, arguments: args } = node;
  const name = args.length > 0 && !cx.unit.isModel ? lastNameOf(callee) : '';
  if (PATH_FUNCTION.test(name)) return withKnownResult(cx, node, result, name.endsWith('URL'));
  if (PATH_USER.test(name)) emitGuessedUse(cx, node);
  const guess =
    callee.type === 'Identifier' && args.length === 1 ? guessedRequire(cx, callee.name, args[0]) : undefined;
  return guess === undefined ? result : cx.helper('orGuessedModule', [result, guess], callee);
}

const makesRequire = new WeakMap<SourceFile, boolean>();

function guessedRequire(cx: Context, name: string, specifier: ESTree.Node): Register | undefined {
  const { file } = cx.unit;
  if (!makesRequire.has(file)) makesRequire.set(file, file.text.includes('createRequire'));
  const base = makesRequire.get(file) ? readerOf(cx)?.baseOfRequire(name, cx.scope) : undefined;
  // Any other `require` of a literal is one that a bundle has for its own modules.
  const isLoader = base !== undefined || (name === 'require' && stringValue(specifier) === undefined);
  return isLoader ? guessedLoader(cx, specifier, 'require', base) : undefined;
}

function withKnownResult(cx: Context, node: ESTree.CallExpression, result: Register, isUrl: boolean): Register {
  const known = readerOf(cx)?.pathOf(node, cx.scope);
  if (!known || known.text.includes(HOLE) || (isUrl && !(known.isCertain && known.text.startsWith('file:'))))
    return result;
  const at = node.callee;
  const text = cx.constant(known.text, at);
  if (isUrl) return cx.helper('urlOfFile', [result, text], at);
  const otherwise = (): Register => {
    if (known.isCertain) return text;
    if (!isDependency(cx.unit.file.path)) cx.helper('noteGuessedPath', [text], at);
    return cx.intrinsic('either', [result, text], at);
  };
  return cx.choose(cx.intrinsic('isKnown', [result], at), () => cx.copy(result, at), otherwise, at);
}

/** The path may be lost in a URL, or among the other strings that it may be, so it is also followed apart. */
function emitGuessedUse(cx: Context, { callee, arguments: [place] }: ESTree.CallExpression): void {
  const helper = PATH_USERS.get(readerOf(cx)?.originOf(callee, cx.scope));
  const known = helper === undefined ? undefined : readerOf(cx)!.pathOf(place, cx.scope);
  const suitsHost = (helper === 'startWorker') === cx.unit.options.linker?.isForBrowser;
  if (known && suitsHost && stringValue(place) === undefined && !known.text.includes(HOLE))
    cx.helper(helper!, [cx.constant(known.text, callee)], callee);
}
