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

function parseFromStart(text: string, { path, goal, parser, evalCode }: ParseOptions): ParsedSource {
  if (evalCode) return parseEvalCode(text);
  const needsTypeScript = parser === 'typescript-estree' || /\.([cm]?ts|[jt]sx)$/i.test(path);
  return (needsTypeScript ? parseTypeScript : parseJavaScript)(text, path, goal);
}

/** JavaScript, TypeScript or JSX as plain ESTree with the same run-time meaning. Throws a SourceSyntaxError. */
export function parseSource(text: string, options: ParseOptions): ParsedSource {
  const { offset = 0 } = options;
  try {
    const parsed = parseFromStart(text, options);
    shiftOffsets(parsed.ast, offset);
    return parsed;
  } catch (error) {
    if (!(error instanceof SourceSyntaxError)) throw error;
    const message = error.message.includes('\ufffd') ? 'This is not UTF-8; save the file as UTF-8' : error.message;
    throw new SourceSyntaxError(message, error.offset + offset);
  }
}
