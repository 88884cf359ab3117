import { basename } from 'node:path';
import type * as Svelte from 'svelte/compiler';
import type TypeScript from 'typescript';
import { isTypeScript } from '../../inputs/file-system.ts';
import { lazyRequire } from '../../lazy-require.ts';
import { helperCall, untranslated } from '../helpers.ts';
import { isSvelteModule } from '../languages.ts';
import { parseJavaScript } from '../parse-javascript.ts';
import { SourceSyntaxError, forEachNode, isNode, type AnyNode } from '../tree.ts';
import { versionOf } from '../versions.ts';
import { declareWitness, type Runtime } from './callbacks.ts';
import { blanked, declaredFunction, type Compiled } from './compiled.ts';
import { Generated } from './origins.ts';
import { adopt } from './relocate.ts';
import { Written } from './written.ts';

const RUNTIME: Runtime = {
  modules: /^svelte(\/internal(\/client)?)?$/,
  callers:
    /^(event|delegated|listen|init|user_(pre_)?effect|derived|on[A-Z]\w+|(before|after)Update|untrack|prevent_?[dD]efault|stop_?\w+|self|trusted|once)$/,
  methodCallers: /^action_destroyer$/,
  factoryCallers: /^(action|transition|animation|create_\w+_transition|create_animation)$/,
};

/** What compiled code calls is private, and changes with each release. Only these have kept their meaning since 5.0. */
const STEADY = new Set(
  'push pop state get set update update_pre proxy derived prop untrack user_effect user_pre_effect'.split(' '),
);

/** A comment is matched too, so that a tag in it is passed over. */
const BLOCK = /<!--[^]*?-->|(<(script|style|template)((?:\s(?:"[^"]*"|'[^']*'|[^>"'])*)?)>)([^]*?)<\/\2\s*>/g;

interface Block {
  readonly tag: string;
  readonly language: string | undefined;
  readonly start: number;
  readonly end: number;
}

function blocksOf(text: string): Block[] {
  return [...text.matchAll(BLOCK)].flatMap(({ 1: opening, 2: tag, 3: attributes, 4: content, index }) => {
    if (!tag) return [];
    const start = index + opening.length;
    const language = /\blang=["']?(\w+)/.exec(attributes)?.[1] ?? /\btype=["']text\/(typescript)/.exec(attributes)?.[1];
    return [{ tag, language, start, end: start + content.length }];
  });
}

const hasTypes = ({ tag, language }: Block): boolean => tag === 'script' && /^(ts|typescript)$/.test(language ?? '');

const isForeign = (block: Block): boolean =>
  block.tag !== 'style' && !hasTypes(block) && !/^(js|javascript|html)$/.test(block.language ?? 'js');

/** Does what a preprocessor does for TypeScript. Every import stays, since the markup may use it. */
function withoutTypes(text: string, blocks: readonly Block[]): Generated {
  const ts = lazyRequire('typescript') as typeof TypeScript;
  const compilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    verbatimModuleSyntax: true,
    alwaysStrict: false,
    sourceMap: true,
  };
  const result = new Generated(text);
  let done = 0;
  for (const { start, end } of blocks) {
    result.add(text.slice(done, start), done);
    const { outputText, sourceMapText } = ts.transpileModule(blanked(text.slice(0, start)) + text.slice(start, end), {
      compilerOptions,
    });
    result.addMapped(
      outputText.replace(/\/\/# sourceMappingURL=\S*$/, ''),
      JSON.parse(sourceMapText!) as { mappings: string },
      start,
    );
    done = end;
  }
  result.add(text.slice(done), done);
  return result;
}

interface Output {
  readonly js: { readonly code: string; readonly map: { mappings: string } };
  readonly trees: readonly unknown[];
}

function runCompiler(text: string, path: string, major: number): Output {
  const compiler = lazyRequire(major < 5 ? 'svelte-4/compiler' : 'svelte/compiler') as typeof Svelte;
  const filename = basename(path);
  const compile = (options: object): Output => {
    if (isSvelteModule(path))
      return {
        js: compiler.compileModule(text, { filename, ...options }).js,
        trees: [parseJavaScript(text, path, 'module').ast],
      };
    const { js } = compiler.compile(text, { filename, css: 'external', discloseVersion: false, ...options });
    return { js, trees: Object.values(compiler.parse(text, major < 5 ? {} : { modern: true })) };
  };
  try {
    return compile({});
  } catch (error) {
    if ((error as { code?: string }).code !== 'experimental_async') throw error;
    return compile({ experimental: { async: true } });
  }
}

function syntaxErrorOf(error: unknown, preprocessed: Generated | undefined): SourceSyntaxError {
  if (error instanceof RangeError) throw error;
  const { message, start, offset } = error as { message: string; start?: { character: number }; offset?: number };
  const at = start?.character ?? offset ?? 0;
  return new SourceSyntaxError(message.replace(/\n.*/s, ''), preprocessed?.roughly({ start: at, end: at }).start ?? at);
}

/** With another release than the compiler's, the functions that may differ are unknown code. */
function forgetUnsteady(program: AnyNode): void {
  const isSetUp = ({ source, specifiers }: AnyNode): boolean =>
    isNode(source) &&
    /^svelte\/internal\/(?!flags\/legacy)/.test(source.value as string) &&
    (specifiers as unknown[]).length === 0;
  program.body = (program.body as AnyNode[]).filter((statement) => !isSetUp(statement));
  forEachNode(program, (node) => {
    if (node.type !== 'MemberExpression' || (node.object as AnyNode).name !== '$') return;
    if (!STEADY.has((node.property as AnyNode).name as string))
      Object.assign(node, helperCall('someUnknownObject', [], node), { object: undefined, property: undefined });
  });
}

/** Throws a SourceSyntaxError. */
export function compileSvelte(source: string, path: string): Compiled {
  const version = versionOf('svelte', path);
  const major = isSvelteModule(path) ? 5 : (version?.major ?? 5);
  const whole = { tag: 'script', language: isTypeScript(path) ? 'ts' : 'js', start: 0, end: source.length };
  const blocks = isSvelteModule(path) ? [whole] : blocksOf(source);
  const text = blocks
    .filter((block) => block.tag === 'style' || isForeign(block))
    .reduce((rest, { start, end }) => rest.slice(0, start) + blanked(rest.slice(start, end)) + rest.slice(end), source);
  const typed = blocks.filter(hasTypes);
  // Svelte 5 strips the types of a component itself, but leaves what makes code to a preprocessor.
  const needsPreprocessor = major < 5 || isSvelteModule(path) || /\b(enum|namespace|constructor)\b|^\s*@\w/m.test(text);
  const preprocessed = typed.length > 0 && needsPreprocessor ? withoutTypes(text, typed) : undefined;
  const generated = new Generated(preprocessed?.code ?? text, major < 5);
  let output: Output;
  try {
    output = runCompiler(generated.source, path, major);
  } catch (error) {
    throw syntaxErrorOf(error, preprocessed);
  }
  const written = new Written();
  for (const tree of output.trees) written.addTree(tree as object | undefined);

  const own = major < 5 ? undefined : (lazyRequire('svelte/compiler') as typeof Svelte).VERSION;
  const isOtherRelease =
    own !== undefined && version?.isInstalled && !own.startsWith(`${version.major}.${version.minor}.`);
  generated.addMapped(output.js.code, output.js.map, 0);
  if (isOtherRelease)
    generated.add(
      `${untranslated(`how Svelte ${version.major}.${version.minor} renders, which differs from ${own}`)}`,
      0,
    );
  for (const block of blocks.filter(isForeign))
    generated.add(untranslated(`a ${block.tag} in the language ${block.language}`), block.start);
  generated.add(isOtherRelease ? declareWitness() : declareWitness(major < 5 ? 'init' : '$.push'), 0);
  const finish = (program: AnyNode): void => {
    if (isOtherRelease) forgetUnsteady(program);
    adopt(
      declaredFunction(program, (name, { type }) =>
        major < 5 ? name === 'create_fragment' : type === 'ExportDefaultDeclaration',
      ),
      whole,
    );
  };
  return { generated, ending: typed.length > 0 ? '.ts' : '.js', written, runtime: RUNTIME, preprocessed, finish };
}
