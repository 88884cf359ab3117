import type * as ESTree from 'estree';
import { isFunction, nodesOf, type Node, type Placed, type Range } from './syntax.ts';

/** A program that tells the functions `$enter`, `$value` and `$literal` what it does. */
export interface Instrumented {
  readonly code: string;
  /** What the numbers given to those functions stand for. */
  readonly nodes: readonly Placed[];
  /** The offset in the source for one in `code`. */
  originalOffset(offset: number): number;
}

/** The text of an arrow function ends before the last mark. */
const INSERTED = /\/\*<\*\/.*?(\/\*>\*\/|$)/g;

export const withoutInstruments = (code: string): string => code.replace(INSERTED, '');

/** The places where a member expression is a reference, and not a value. */
const REFERENCES = new Set([
  'CallExpression.callee',
  'TaggedTemplateExpression.tag',
  'AssignmentExpression.left',
  'AssignmentPattern.left',
  'UpdateExpression.argument',
  'ForInStatement.left',
  'ForOfStatement.left',
  'ArrayPattern.elements',
  'RestElement.argument',
]);

function isReference({ parent, field }: Placed): boolean {
  const { node } = parent!;
  if (node.type === 'UnaryExpression') return node.operator === 'delete';
  if (node.type === 'Property') return field === 'value' && parent!.parent!.node.type === 'ObjectPattern';
  return REFERENCES.has(`${node.type}.${field}`);
}

/** Parentheses around a link would end the short circuit there. */
const isLinkOfChain = ({ parent, field }: Placed): boolean =>
  parent?.node.type === 'ChainExpression' || ((field === 'object' || field === 'callee') && isLinkOfChain(parent!));

function recorderOf(placed: Placed): string | undefined {
  const { node } = placed;
  switch (node.type) {
    case 'ObjectExpression':
    case 'ArrayExpression':
      return '$literal';
    case 'NewExpression':
      return '$value';
    case 'CallExpression':
      return node.callee.type === 'Super' || isLinkOfChain(placed) ? undefined : '$value';
    case 'MemberExpression': {
      const isOrdinary = node.object.type !== 'Super' && node.property.type !== 'PrivateIdentifier';
      return isOrdinary && !isReference(placed) && !isLinkOfChain(placed) ? '$value' : undefined;
    }
    default:
      return undefined;
  }
}

/** After the directives, which have to come first. */
function startOfCode(body: ESTree.BlockStatement & Range): number {
  const directive = body.body.findLast((statement) => 'directive' in statement) as Node | undefined;
  return directive?.end ?? body.start + 1;
}

/** Only inserts text, so that positions can be mapped back. */
export function instrument(source: string): Instrumented {
  const nodes = nodesOf(source);
  const openings: [offset: number, text: string][] = [];
  const closings: [offset: number, text: string][] = [];
  const surround = ({ start, end }: Range, before: string, after: string): void => {
    openings.push([start, before]);
    closings.unshift([end, after]);
  };
  nodes.forEach((placed, id) => {
    const { node } = placed;
    const recorder = recorderOf(placed);
    if (recorder) surround(node, `(${recorder}(${id}, `, '))');
    if (!isFunction(node)) return;
    const body = node.body as Node;
    if (body.type === 'BlockStatement') openings.push([startOfCode(body), `;$enter(${id});`]);
    else surround(body, `($enter(${id}), `, ')');
  });

  let code = '';
  let copied = 0;
  const pieces: { at: number; offset: number; length: number }[] = [];
  for (const [offset, text] of [...closings, ...openings].sort(([a], [b]) => a - b)) {
    const marked = `/*<*/${text}/*>*/`;
    code += source.slice(copied, offset);
    pieces.push({ at: code.length, offset, length: marked.length });
    code += marked;
    copied = offset;
  }
  return {
    code: code + source.slice(copied),
    nodes,
    originalOffset(position) {
      const piece = pieces.findLast(({ at }) => at <= position);
      return piece ? piece.offset + Math.max(0, position - piece.at - piece.length) : position;
    },
  };
}
