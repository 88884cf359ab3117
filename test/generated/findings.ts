import type { Finding } from '../../clients/check/findings.ts';
import type { Trace } from './record.ts';
import { contains, quote, type Range } from './syntax.ts';

function rangeOf(source: string, { location }: Finding): Range {
  const lines = source.split('\n');
  const offset = (line: number, column: number): number =>
    lines.slice(0, line - 1).join('\n').length + Number(line > 1) + column - 1;
  return { start: offset(location.line, location.column), end: offset(location.endLine, location.endColumn) };
}

/** The errors that Node has thrown, for which there is no finding in the same statement. */
export function unreportedErrors(source: string, { errors, nodes }: Trace, findings: readonly Finding[]): string[] {
  return [...errors.values()].flatMap(({ name, offset }) => {
    const ranges = findings.filter(({ error }) => error === name).map((finding) => rangeOf(source, finding));
    if (offset === undefined) return ranges.length > 0 ? [] : `a job throws a ${name}, but there is no finding`;
    if (source.startsWith(`new ${name}`, offset)) return [];
    // Node places an error of an implicit call only roughly.
    const statement = nodes.findLast(
      ({ node }) => /(Statement|Declaration)$/.test(node.type) && contains(node, offset),
    )?.node;
    const isNear = (range: Range): boolean => contains(range, offset) || contains(statement ?? range, range.start);
    return ranges.some(isNear)
      ? []
      : `${quote(source, { start: offset, end: offset + 40 })} throws a ${name}, but has no finding`;
  });
}
