import { withBundledAmd } from '../amd/bundled.ts';
import { withAutoImports } from './auto-imports.ts';
import { parseCompiled } from './components/compiled.ts';
import { compileSvelte } from './components/svelte.ts';
import { compileVue } from './components/vue.ts';
import { mayBeFlow, withoutFlowTypes } from './flow.ts';
import { parseForeign } from './foreign.ts';
import { withJsxOfTools } from './jsx-tools.ts';
import { foreignLanguageOf, isComponent, isSvelteModule } from './languages.ts';
import { parseEvalCode, parseJavaScript } from './parse-javascript.ts';
import { parseTypeScript } from './parse-typescript.ts';
import { SourceSyntaxError, shiftOffsets, type Goal, type ParsedSource } from './tree.ts';

export { SourceSyntaxError, type Goal, type ParsedSource };

export interface ParseOptions {
  /** Its ending tells the language. */
  readonly path: string;
  readonly goal: Goal | 'detect';
  readonly parser?: 'auto' | 'typescript-estree';
  /** Added to all offsets, for code that is part of a larger file. */
  readonly offset?: number;
  /** Allows `super`, `new.target` and undeclared private names. */
  readonly evalCode?: boolean;
}

function parseScript(text: string, { path, goal, parser }: ParseOptions): ParsedSource {
  // The parser of TypeScript reads types in a `.jsx` file too, but not all of Flow's.
  if (/\.jsx$/i.test(path) && mayBeFlow(text, path))
    return parseTypeScript(withoutFlowTypes(text), path, goal, withJsxOfTools);
  const needsTypeScript = parser === 'typescript-estree' || /\.([cm]?ts|[jt]sx)$/i.test(path);
  return (needsTypeScript ? parseTypeScript : parseJavaScript)(text, path, goal, withJsxOfTools);
}

function parseFromStart(text: string, options: ParseOptions): ParsedSource {
  const { path, evalCode } = options;
  if (evalCode) return parseEvalCode(text);
  const language = foreignLanguageOf(path);
  if (language) return parseForeign(text, language);
  if (!isComponent(path) && !isSvelteModule(path)) return withBundledAmd(parseScript(text, options), text, path);
  const compiled = (/\.vue$/i.test(path) ? compileVue : compileSvelte)(text, path);
  return parseCompiled(compiled, (code, ending) => parseScript(code, { path: path + ending, goal: 'module' }));
}

/** JavaScript, TypeScript, JSX or a component as plain ESTree with the same run-time meaning. Throws a SourceSyntaxError. */
export function parseSource(text: string, options: ParseOptions): ParsedSource {
  const { offset = 0 } = options;
  try {
    const parsed = parseFromStart(text, options);
    shiftOffsets(parsed.ast, offset);
    return withAutoImports(parsed, options.path);
  } catch (error) {
    if (!(error instanceof SourceSyntaxError)) throw error;
    const message = error.message.includes('\ufffd') ? 'This is not UTF-8; save the file as UTF-8' : error.message;
    throw new SourceSyntaxError(message, error.offset + offset);
  }
}
