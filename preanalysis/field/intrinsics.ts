import type { CutReason } from '../../frontend/cuts.ts';
import type { InstructionOf } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { IntrinsicName } from '../../models/intrinsics.ts';
import type { Node } from '../solver/solver.ts';
import { Family, familyOf } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import type { Place } from './calls.ts';
import type { Frame } from './frames.ts';

type Rule = (analysis: Analysis, operands: Node[], place: Place, literal: string) => Node | void;

const untracked: Rule = () => undefined;
const unchanged: Rule = (_analysis, [value]) => value;
const anyNumber: Rule = ({ values }) => values.anyNumber;
const anyString: Rule = ({ values }) => values.anyString;

const RULES: Readonly<Record<IntrinsicName, Rule>> = {
  anyBoolean: untracked,
  anyNumber,
  anyIndex: anyNumber,
  anyBigInt: anyNumber,
  anyString,
  sourceText: anyString,
  either: ({ solver }, operands, { region }) => solver.union(operands, region),
  withoutBuiltins: ({ solver, values }, [value], { region }) =>
    solver.filter(value, (token) => !values.entity(token)?.template, region),
  isKnown: ({ values }) => values.constant(false),
  isExact: ({ values }) => values.constant(false),
  fold: ({ values }) => values.anyPrimitive,
  cut({ ledger, values }, [description = values.undefined], { attribution }, reason) {
    const dropped = values.known(description)?.value;
    ledger.cut(attribution, reason as CutReason, typeof dropped === 'string' ? dropped : 'what unknown code does');
  },

  toPrimitive: unchanged,
  toKey: unchanged,
  toString: (analysis, [value], place) => analysis.textOf(value, place),
  toNumber: ({ values }, [value]) => (typeof values.known(value)?.value === 'number' ? value : values.anyNumber),
  toObject: unchanged,

  isObject({ values, conditions }, [value]) {
    return values.known(value)
      ? values.constant(false)
      : conditions.holds(value, (token) => !!values.entity(token), true);
  },
  isConstructor: untracked,
  sameValue: untracked,
  classOf: ({ values, conditions }, [value]) => (values.known(value) ? values.constant('') : conditions.ordinaryClass),

  create: (analysis, [prototype], place, className) => analysis.createObject(prototype, place, className),
  newSymbol: ({ values }, _operands, { region }) => values.nodeOf(values.create({ className: 'Symbol', region })),

  slot: ({ access, keys }, [base], place, name) => access.read(base, keys.slot(name), place),
  setSlot: ({ access, keys }, [base, value], _place, name) => access.write(base, keys.slot(name), value),
  hasSlot({ values, conditions, keys }, [base], _place, name) {
    return values.known(base)
      ? values.constant(false)
      : conditions.guarded(true, (action) => keys.slot(name).used.when(action));
  },

  getPrototype: ({ access }, [base], place) => access.prototypesOf(base, place),
  setPrototype: ({ access }, [base, prototype]) => access.setPrototype(base, prototype),
  isExtensible: untracked,
  preventExtensions: untracked,
  lock: untracked,
  hasOwn: untracked,
  ownAttribute({ solver, access }, [base, key], place, attribute) {
    if (attribute === 'value') return access.get(base, key, place);
    if (attribute !== 'get' && attribute !== 'set') return undefined;
    const accessors = solver.node(place.region);
    access.forEachKey(key, (each) =>
      solver.include(access.read(base, each.accessor(`${attribute}ter`), place), accessors),
    );
    return accessors;
  },
  defineData: ({ access }, [base, key, value], place) => access.set(base, key, value, place, 'declared'),
  defineAccessor({ access }, [base, key, getter, setter], place) {
    access.defineAccessor(base, key, 'getter', getter, place);
    access.defineAccessor(base, key, 'setter', setter, place);
  },
  removeOwn: untracked,
  ownKeys: ({ lists, values }, _operands, place) => lists.create({ positional: [], rest: values.anyString }, place),
  addAnywhere: ({ access, keys }, [array, value]) => access.write(array, keys.unnamed, value),
  get: ({ access }, [base, key], place) => access.get(base, key, place),
  set: ({ access }, [base, key, value], place) => access.set(base, key, value, place),

  call: ({ calls, values }, [callee, receiver = values.undefined, ...args], place) =>
    calls.call(callee, receiver, args, place),
  callPerObject: ({ calls }, [callee, receiver, ...args], place) => calls.call(callee, receiver, args, place),
  apply({ solver, calls, lists }, [callee, receiver, array], place) {
    const result = solver.node(place.region);
    calls.invoke(callee, { ...place, receiver, args: lists.spread(array, place), result });
    return result;
  },
  construct({ solver, values, calls, lists }, [callee, array, target = callee], place) {
    const result = solver.node(place.region);
    const newTarget = target === callee ? 'callee' : target;
    calls.invoke(callee, { ...place, receiver: values.undefined, args: lists.spread(array, place), newTarget, result });
    return result;
  },
  runJob(analysis, [jobs], place) {
    analysis.runJobs(jobs, place);
  },
  runTopLevel({ calls, values }, [callee, receiver = values.undefined], place) {
    calls.call(callee, receiver, [], place);
  },

  compile(analysis, [text], place) {
    const { site } = place.attribution.account;
    return forEachText(analysis, text, place, (source) => site && compiled(analysis, source, site, place));
  },
  moduleLoader(analysis, [specifier, importer], place, mode) {
    const { program, functions } = analysis;
    return forEachText(analysis, specifier, place, (name) =>
      forEachText(analysis, importer, place, (path) =>
        functions.closure(program.moduleLoader(name, path, mode === 'import' ? 'import' : 'require'), place),
      ),
    );
  },
};

export function intrinsic(
  analysis: Analysis,
  { name, literal }: InstructionOf<'intrinsic'>,
  operands: Node[],
  place: Place,
): Node {
  return RULES[name as IntrinsicName](analysis, operands, place, literal) ?? analysis.values.nothing;
}

/** What `use` makes of each constant string in the node. */
export function forEachText(
  { solver, values }: Analysis,
  node: Node,
  { region }: Place,
  use: (text: string) => Node | undefined,
): Node {
  const result = solver.node(region);
  solver.forEach(node, (token) => {
    const text = values.text(token);
    const made = text?.isWhole ? use(text.text) : undefined;
    if (made) solver.include(made, result);
  });
  return result;
}

/** Text that does not parse gives no function, only a SyntaxError. */
export function compiled(analysis: Analysis, text: string, at: Site | InstructionOf<'eval'>, place: Place): Node {
  const fn = analysis.program.compile(text, at);
  return fn ? analysis.functions.closure(fn, place) : analysis.values.nothing;
}

/** A direct eval runs each constant string as a part of its function, and gives back what is no string. */
export function evaluate(analysis: Analysis, instruction: InstructionOf<'eval'>, source: Node, frame: Frame): Node {
  const { solver, values, calls } = analysis;
  const place = analysis.place(frame, instruction.site, 'implicit');
  const result = solver.node(frame.region);
  const run = (code: Node, args: Node[] = []): void =>
    solver.include(calls.call(code, frame.ports.receiver, args, place), result);
  analysis.unknownCode.noteEvaluated(source, place);
  solver.forEach(source, (token) => {
    const text = values.text(token);
    if (text?.isWhole) run(compiled(analysis, text.text, instruction, place));
    else if (familyOf(token) === Family.strings) run(values.builtinNode('eval'), [values.anyString]);
    else solver.add(result, token);
  });
  return result;
}
