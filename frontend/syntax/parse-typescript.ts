import type * as TypeScriptEstree from '@typescript-eslint/typescript-estree';
import type * as ESTree from 'estree';
import { lazyRequire } from '../lazy-require.ts';
import { SourceSyntaxError, forEachNode, type Goal, type ParsedSource } from './tree.ts';

export function parseTypeScript(text: string, path: string, goal: Goal | 'detect'): ParsedSource {
  const { parse, TSError } = lazyRequire('@typescript-eslint/typescript-estree') as typeof TypeScriptEstree;
  try {
    const ast = parse(text, { filePath: path, range: true, sourceType: goal === 'module' ? 'module' : 'script' });
    forEachNode(ast, (node) => void ([node.start, node.end] = node.range as [number, number]));
    const detected = ast.sourceType === 'module' ? 'module' : 'commonjs';
    return { ast: ast as unknown as ESTree.Program, goal: goal === 'detect' ? detected : goal };
  } catch (error) {
    if (error instanceof TSError) throw new SourceSyntaxError(error.message, error.index);
    throw error;
  }
}
