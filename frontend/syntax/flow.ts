import { nearestFile } from '../inputs/file-system.ts';
import { lazyRequire } from '../lazy-require.ts';
import { SourceSyntaxError } from './tree.ts';
import { dependsOn } from './versions.ts';

type Stripper = (text: string, options: object) => { toString(): string };

/** The tools that strip Flow's types from every file. */
const STRIPPERS = [
  '@babel/preset-flow',
  '@babel/plugin-transform-flow-strip-types',
  'flow-bin',
  'flow-remove-types',
  'react-native',
  'react-scripts',
];

const hasPragma = (text: string): boolean => text.includes('flow') && /(\/\/|\*)\s*@(no)?flow\b/.test(text);

/** Without such a sign, a type in a script is the syntax error that it is to Node. */
export const mayBeFlow = (text: string, path: string): boolean =>
  hasPragma(text) || nearestFile(path, '.flowconfig') !== undefined || dependsOn(path, ...STRIPPERS) !== undefined;

/** `f<T>(x)` also parses as two comparisons. Only the pragma makes a call of it. */
export const isAmbiguousFlow = (text: string): boolean => hasPragma(text) && /\w<[^<>\n]{1,200}>+\(/.test(text);

/** The text with spaces in the place of its types. */
export function withoutFlowTypes(text: string): string {
  const strip = lazyRequire('flow-remove-types') as Stripper;
  try {
    return strip(text, { all: true, ignoreUninitializedFields: true, removeEmptyImports: true }).toString();
  } catch (error) {
    const { message, loc } = error as { message: string; loc?: { line: number; column: number } };
    if (!loc) throw error;
    const before = text.split('\n').slice(0, loc.line - 1);
    throw new SourceSyntaxError(
      message.replace(/( \(\d+:\d+\))?(\n.*)?$/s, ''),
      before.reduce((sum, line) => sum + line.length + 1, loc.column),
    );
  }
}
