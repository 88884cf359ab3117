import type { Call } from '../constraints/calls.ts';
import { allOf } from '../constraints/frames.ts';
import type { Node } from '../solver/solver.ts';
import type { FieldBased } from './field-based.ts';

/** Adds the constraints of a call, and gives its result if that is tracked. */
type Summary = (analysis: FieldBased, call: Call, operands: readonly Node[]) => Node | void;

const elementsOf = ({ access, values }: FieldBased, lists: Node): Node => access.get(lists, values.nothing);

function addElements({ access, values }: FieldBased, lists: Node, items: readonly Node[]): void {
  for (const item of items) access.set(lists, values.nothing, item);
}

/** The elements lose their positions. */
function shuffle(analysis: FieldBased, lists: Node, added: readonly Node[]): Node {
  const elements = elementsOf(analysis, lists);
  addElements(analysis, lists, [elements, ...added]);
  return elements;
}

const listOf = (analysis: FieldBased, rest: Node): Node => analysis.list('Array', { positional: [], rest });

const define: Summary = ({ access, values }, _call, [object, key, change]) => {
  access.set(object, key, access.get(change, values.constant('value')));
  for (const kind of ['get', 'set'] as const)
    access.defineAccessor(key, kind, access.get(change, values.constant(kind)));
};

/**
 * The models that programs use most and that spend most of their code on lengths, holes and attributes. Each summary moves
 * functions and containers as its model does, for a tenth of the constraints.
 */
export const SUMMARIES: ReadonlyMap<string, Summary> = new Map<string, Summary>([
  ['Array.prototype.push', (analysis, { receiver, args }) => addElements(analysis, receiver, allOf(args))],
  ['Array.prototype.unshift', (analysis, { receiver, args }) => void shuffle(analysis, receiver, allOf(args))],
  ['Array.prototype.shift', (analysis, { receiver }) => shuffle(analysis, receiver, [])],
  [
    'Array.prototype.splice',
    (analysis, { receiver, args }) => listOf(analysis, shuffle(analysis, receiver, allOf(args))),
  ],
  ['Array.prototype.slice', (analysis, { receiver }) => listOf(analysis, elementsOf(analysis, receiver))],
  [
    'Array.prototype.concat',
    (analysis, { receiver, args }) => {
      const { solver, containers } = analysis;
      const operands = solver.union([receiver, ...allOf(args)]);
      const spread = solver.filter(operands, (token) => !!containers.of(token)?.isList);
      const kept = solver.filter(operands, (token) => !containers.of(token)?.isList);
      return listOf(analysis, solver.union([kept, elementsOf(analysis, spread)]));
    },
  ],
  [
    'Array.prototype.sort',
    (analysis, call, [compare = analysis.values.nothing]) => {
      const elements = shuffle(analysis, call.receiver, []);
      analysis.calls.call(compare, analysis.values.undefined, [elements, elements], call);
      return call.receiver;
    },
  ],
  ['tryDefine', define],
  ['tryCreateData', ({ access }, _call, [object, key, value]) => access.set(object, key, value)],
  ['enumerateKeys', () => undefined],
  ['formatArguments', () => undefined],
  ['newError', ({ solver, untracked }) => solver.singleton(untracked)],
  ['handOver', (analysis, call, [value]) => void analysis.calls.call(value, analysis.values.nothing, [], call)],
]);
