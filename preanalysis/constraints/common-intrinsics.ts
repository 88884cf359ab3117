import type { CutReason } from '../../frontend/cuts.ts';
import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { IntrinsicName } from '../../models/intrinsics.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import type { Place } from './calls.ts';
import type { Frame } from './frames.ts';
import { UNDEFINED } from './values.ts';

type Rule = (analysis: Analysis, operands: Node[], place: Place, literal: string) => Node;

const untracked: Rule = ({ values }) => values.nothing;

/** The intrinsics that do not touch objects. */
const RULES = {
  anyBoolean: untracked,
  anyNumber: untracked,
  anyIndex: untracked,
  anyString: untracked,
  anyBigInt: untracked,
  sourceText: untracked,
  either: ({ solver }, operands) => solver.union(operands),
  isKnown: ({ values }) => values.constant(false),
  isExact: ({ values }) => values.constant(false),

  fold: untracked,

  cut({ ledger, values }, [description = values.undefined], { attribution }, reason) {
    const dropped = values.known(description)?.value;
    ledger.cut(attribution, reason as CutReason, typeof dropped === 'string' ? dropped : 'what unknown code does');
    return values.undefined;
  },

  call: ({ calls, values }, [callee, receiver = values.undefined, ...args], place) =>
    calls.call(callee, receiver, args, place),

  callPerObject: (analysis, [callee, receiver, ...args], place) =>
    analysis.calls.call(callee, analysis.withMembers(receiver), args, place),

  apply(analysis, [callee, receiver, array], place) {
    const result = analysis.solver.node();
    analysis.calls.invoke(callee, { ...place, receiver, args: analysis.spread(array, place), result });
    return result;
  },

  construct(analysis, [callee, array, target = callee], place) {
    const result = analysis.solver.node();
    const newTarget = target === callee ? 'callee' : target;
    const args = analysis.spread(array, place);
    analysis.calls.invoke(callee, { ...place, receiver: analysis.values.undefined, args, newTarget, result });
    return result;
  },

  runJob(analysis, [jobs], place) {
    const { solver, calls } = analysis;
    const result = solver.node();
    solver.forEach(jobs, (job) => solver.include(calls.runJob(job, place), result));
    return result;
  },

  runTopLevel({ calls, values }, [callee, receiver = values.undefined], place) {
    calls.call(callee, receiver, [], place);
    return values.nothing;
  },

  compile(analysis, [text], place) {
    const { site } = place.attribution.account;
    return forEachText(analysis, text, (source) => (site ? compiled(analysis, source, site, place) : undefined));
  },

  moduleLoader(analysis, [specifier, importer], place, mode) {
    const { program } = analysis;
    return forEachText(analysis, specifier, (name) =>
      forEachText(analysis, importer, (path) =>
        analysis.closure(program.moduleLoader(name, path, mode === 'import' ? 'import' : 'require'), place),
      ),
    );
  },
} satisfies Record<string, Rule>;

export type CommonIntrinsic = keyof typeof RULES;
export type HeapIntrinsic = Exclude<IntrinsicName, CommonIntrinsic>;

export const isCommonIntrinsic = (name: string): name is CommonIntrinsic => Object.hasOwn(RULES, name);

export function commonIntrinsic(
  analysis: Analysis,
  name: CommonIntrinsic,
  literal: string,
  operands: Node[],
  place: Place,
): Node {
  const rules: Record<CommonIntrinsic, Rule> = RULES;
  return rules[name](analysis, operands, place, literal);
}

/** What `use` makes of each constant string in the node, and undefined for every other value. */
function forEachText({ solver, values }: Analysis, node: Node, use: (text: string) => Node | undefined): Node {
  const result = solver.node();
  solver.forEach(node, (token) => {
    const text = values.text(token);
    const made = text === undefined ? undefined : use(text);
    if (made) solver.include(made, result);
    else solver.add(result, UNDEFINED);
  });
  return result;
}

/** Text that does not parse gives no function, only a SyntaxError. */
function compiled(analysis: Analysis, text: string, at: Site | InstructionOf<'eval'>, place: Place): Node {
  const fn = analysis.program.compile(text, at);
  return fn ? analysis.closure(fn, place) : analysis.values.nothing;
}

/** A direct eval runs each constant string as a part of its function, and gives back what is no string. */
export function evaluate(analysis: Analysis, instruction: InstructionOf<'eval'>, source: Node, frame: Frame): Node {
  const { solver, values, calls } = analysis;
  const place = analysis.place(frame, instruction.site, 'implicit');
  const result = solver.node();
  const run = (code: Node, args: Node[] = []): void =>
    solver.include(calls.call(code, frame.ports.receiver, args, place), result);
  solver.forEach(source, (token: Token) => {
    const text = values.text(token);
    if (text !== undefined) run(compiled(analysis, text, instruction, place));
    else if (values.isString(token)) run(values.builtinNode('eval'), [values.nothing]);
    else solver.add(result, token);
  });
  return result;
}
