import type * as ESTree from 'estree';
import type { SourceFile } from './ir/sites.ts';
import { rangeOf } from './scopes/syntax-facts.ts';
import { parseSource } from './syntax/parse.ts';

/** An indented line that opens a body, the lines below it, and the brace that closes it at the same indentation. */
const BODY = /^(( +)(?:[^ \n][^\n]*)?\) \{\n)((?:(?:\2 [^\n]*)?\n)+)(?=\2\})/gm;

/**
 * A declaration with the bodies of its methods blanked out, and every offset kept. A run calls few of the methods of an
 * object that it meets. A body that is not laid out as usual is simply kept.
 */
export const outlineOf = (text: string): string =>
  text.replace(BODY, (whole, head: string, _indentation, body: string) =>
    /`|\/\*/.test(body) ? whole : head + ' '.repeat(body.length),
  );

/** The function of an outline with its body. Throws a SourceSyntaxError. */
export function withBody(outline: ESTree.Function, { text, path }: SourceFile): ESTree.Function {
  const { start, end } = rangeOf(outline);
  // The range of a method starts at its parameters.
  const isMethod = text[start] === '(';
  const [before, after] = isMethod
    ? [`({${outline.async ? 'async ' : ''}${outline.generator ? '*' : ''}m`, '})']
    : ['(', ')'];
  const options = { path, goal: 'module', offset: start - before.length } as const;
  const [statement] = parseSource(before + text.slice(start, end) + after, options).ast.body;
  const { expression } = statement as ESTree.ExpressionStatement;
  const [method] = expression.type === 'ObjectExpression' ? (expression.properties as ESTree.Property[]) : [];
  return (method?.value ?? expression) as ESTree.Function;
}
