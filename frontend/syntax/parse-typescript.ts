import type * as TypeScriptEstree from '@typescript-eslint/typescript-estree';
import { lazyRequire } from '../lazy-require.ts';
import { desugar } from './desugar/index.ts';
import type { JsxCompletion } from './desugar/settings.ts';
import { SourceSyntaxError, type Goal, type ParsedSource } from './tree.ts';

export function parseTypeScript(text: string, path: string, goal: Goal | 'detect', jsx?: JsxCompletion): ParsedSource {
  const { parse, TSError } = lazyRequire('@typescript-eslint/typescript-estree') as typeof TypeScriptEstree;
  // The ending chooses the grammar: in TypeScript `a < b > (c)` is a call, and in JavaScript two comparisons.
  const filePath = /\.([cm]?[jt]s|[jt]sx)$/i.test(path) ? path : `${path}.js`;
  try {
    const sourceType = goal === 'module' ? 'module' : 'script';
    return desugar(parse(text, { filePath, sourceType, range: true, loggerFn: false }), text, path, goal, jsx);
  } catch (error) {
    if (error instanceof TSError) throw new SourceSyntaxError(error.message, error.index);
    throw error;
  }
}
