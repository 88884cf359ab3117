import { childrenOf, nodesOf, type Placed } from './syntax.ts';

const isStatement = ({ node }: Placed): boolean => /(Statement|Declaration)$/.test(node.type);
const isExpression = ({ node }: Placed): boolean => /(Expression|Literal|Identifier)$/.test(node.type);
const isListed = ({ parent, field }: Placed): boolean =>
  parent !== undefined && Array.isArray((parent.node as unknown as Record<string, unknown>)[field]);

/** The outermost nodes inside it that pass the test. */
const nearest = (placed: Placed, test: (inner: Placed) => boolean): Placed[] =>
  childrenOf(placed).flatMap((child) => (test(child) ? [child] : nearest(child, test)));

/** The programs in which this node is left out, or stands for less. */
function simplifications(source: string, placed: Placed): string[] {
  const textOf = ({ node }: Placed): string => source.slice(node.start, node.end);
  const [before, after] = [source.slice(0, placed.node.start), source.slice(placed.node.end)];
  const replacements: string[] = [];
  if (isStatement(placed)) {
    for (const inner of nearest(placed, isStatement)) replacements.push(textOf(inner).replace(/^\{(.*)\}$/s, '$1'));
    for (const inner of childrenOf(placed).filter(isExpression)) replacements.push(`(${textOf(inner)});`);
    replacements.push('{}');
  } else if (isExpression(placed) && placed.node.type !== 'Identifier') {
    replacements.push('0', ...nearest(placed, isExpression).map((inner) => `(${textOf(inner)})`), '({})', '(()=>0)');
  }
  const without =
    isListed(placed) || placed.field === 'finalizer'
      ? [before.replace(/finally $/, '') + after.replace(/^\s*,/, '')]
      : [];
  return [...without, ...replacements.map((text) => before + text + after)].filter(
    ({ length }) => length < source.length,
  );
}

function parsed(source: string): Placed[] | undefined {
  try {
    return nodesOf(source);
  } catch {
    return undefined;
  }
}

/** A smaller program that still fails: the smallest that single steps lead to, or the best at the deadline. */
export function shrink(source: string, fails: (candidate: string) => boolean, seconds = Infinity): string {
  const deadline = performance.now() + seconds * 1000;
  const tried = new Set<string>();
  const isBetter = (candidate: string): boolean => {
    if (tried.has(candidate) || performance.now() > deadline) return false;
    tried.add(candidate);
    return parsed(candidate) !== undefined && fails(candidate);
  };
  // Statements go first, since most of a program goes with them.
  for (let previous = '', round = 0; previous !== source || round < 2; round++) {
    previous = source;
    const targets = (): Placed[] =>
      nodesOf(source).filter((placed) => round > 0 || (isStatement(placed) && isListed(placed)));
    for (let index = 0, nodes = targets(); index < nodes.length;) {
      const smaller = simplifications(source, nodes[index]).find(isBetter);
      if (smaller === undefined) index++;
      else {
        source = smaller;
        nodes = targets();
      }
    }
  }
  return source;
}
