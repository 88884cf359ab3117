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

function hasJsx(text: string, { path, goal }: ParseOptions): boolean {
  try {
    return /\.[cm]?js$/i.test(path) && Boolean(parseJavaScript(text, goal, { jsx: true }));
  } catch {
    return false;
  }
}

function parseFromStart(text: string, options: ParseOptions): ParsedSource {
  const { path, goal, parser, evalCode } = options;
  if (evalCode) return parseEvalCode(text);
  if (parser === 'typescript-estree' || /\.([cm]?ts|[jt]sx)$/i.test(path)) return parseTypeScript(text, path, goal);
  try {
    return parseJavaScript(text, goal);
  } catch (error) {
    if (error instanceof SourceSyntaxError && hasJsx(text, options)) return parseTypeScript(text, path, goal);
    throw error;
  }
}

/** JavaScript, TypeScript or JSX as plain ESTree with the same run-time meaning. Throws a SourceSyntaxError. */
export function parseSource(text: string, options: ParseOptions): ParsedSource {
  const { offset = 0 } = options;
  try {
    const parsed = parseFromStart(text, options);
    shiftOffsets(parsed.ast, offset);
    return parsed;
  } catch (error) {
    if (error instanceof SourceSyntaxError) throw new SourceSyntaxError(error.message, error.offset + offset);
    throw error;
  }
}
