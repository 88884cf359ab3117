import type { CutReason } from '../../frontend/cuts.ts';
import { NONE, type Instruction, type InstructionOf } from '../../frontend/ir/instructions.ts';
import { findFold } from '../../models/folds.ts';
import type { IntrinsicName } from '../../models/intrinsics.ts';
import { Kind, NULLISH, OBJECTS, STRINGS, TEXTS, type Token } from './atoms.ts';
import type { Call } from './calls.ts';
import type { Machine } from './machine.ts';
import { narrow } from './tests.ts';
import type { Value } from './values.ts';
import type { At, Walk } from './walk.ts';

/** Gives the value of the instruction's target, if it has one. */
export function execute(instruction: Instruction, walk: Walk): Value | undefined {
  const { machine } = walk;
  const { values } = machine;
  switch (instruction.op) {
    case 'constant':
      return values.constant(instruction.value);
    case 'uninitialized':
    case 'staticScope':
      return values.nothing;
    case 'checkInitialized':
      return undefined;
    case 'move':
      return walk.read(instruction.source);
    case 'assume':
      return narrow(machine, walk.read(instruction.target), instruction.test, instruction.holds);
    case 'builtin':
      return machine.builtin(instruction.name);
    case 'closure':
      return machine.closure(instruction.fn, walk);
    case 'newScope':
      instruction.scope.variables.forEach((variable, i) => {
        const first = instruction.values[i] ?? NONE;
        if (first === NONE && variable.initial === 'uninitialized') return;
        machine.write(machine.variable(walk, variable), walk.read(first));
      });
      return values.nothing;
    case 'load':
      return machine.read(machine.variable(walk, instruction.variable), walk.frame);
    case 'store':
      machine.write(machine.variable(walk, instruction.variable), walk.read(instruction.value));
      return undefined;
    case 'call':
    case 'construct':
      return invocation(instruction, walk);
    case 'eval':
      return evaluate(instruction, walk);
    case 'intrinsic': {
      const { name, literal } = instruction;
      const operands = walk.readAll(instruction.args);
      const rules: Record<string, Rule> = RULES;
      return Object.hasOwn(rules, name)
        ? rules[name](machine, operands, walk, literal)
        : machine.heapIntrinsic(name as HeapIntrinsic, literal, operands, walk);
    }
    default:
      if (instruction.op === 'get') walk.bases[instruction.target] = instruction.object;
      return machine.executeHeap(instruction, walk);
  }
}

const CALLABLE = OBJECTS | Kind.unknown;

function invocation(instruction: InstructionOf<'call' | 'construct'>, walk: Walk): Value {
  const { machine } = walk;
  const { values, calls } = machine;
  const callee = walk.read(instruction.callee);
  if (!callee.may(CALLABLE)) return values.nothing;
  const positional = walk.readAll(instruction.args);
  const args = instruction.spread ? machine.spread(positional[0], walk) : { positional };
  const point = calls.point(walk, !walk.frame.isWritten ? 'call' : instruction.explicit ? instruction.op : 'implicit');
  let receiver = values.undefined;
  let newTarget: Call['newTarget'];
  if (instruction.op === 'construct') {
    newTarget = instruction.newTarget === instruction.callee ? 'callee' : walk.read(instruction.newTarget);
  } else {
    // A method is never called on undefined or null: reading it has thrown.
    const isMethod = walk.bases[instruction.callee] === instruction.receiver && isTemporary(instruction.callee, walk);
    receiver = values.part(walk.read(instruction.receiver), isMethod ? ~NULLISH : ~0);
  }
  return calls.invoke(callee, { at: walk, point, receiver, args, newTarget });
}

/** Whether the register lives within one block, where no other definition can reach its uses. */
const isTemporary = (register: number, { plan }: Walk): boolean => register >= plan.code.carriedCount;

/** What `use` makes of each constant string in the value, and undefined for everything else. */
function forEachText({ values }: Machine, value: Value, use: (text: Token) => Value): Value {
  const made = values.part(value, TEXTS).tokens.map(use);
  return values.joinAll(value.may(~TEXTS) ? [...made, values.undefined] : made);
}

/** A direct eval runs each constant string as a part of its function, and gives back what is no string. */
function evaluate(instruction: InstructionOf<'eval'>, walk: Walk): Value {
  const { machine } = walk;
  const { values, calls } = machine;
  const source = walk.read(instruction.source);
  const run = (code: Value, args: Value[]): Value => calls.call(code, walk.frame.receiver, args, walk);
  const results = values.part(source, TEXTS).tokens.map((text) => run(machine.compiled(text, walk, instruction), []));
  if (source.may(STRINGS & ~TEXTS)) results.push(run(machine.builtin('eval'), [values.any.string]));
  return values.joinAll([...results, values.part(source, ~STRINGS)]);
}

type Rule = (machine: Machine, operands: Value[], at: At, literal: string) => Value;

const reflectiveCall = (machine: Machine, array: Value, at: At): Omit<Call, 'receiver'> => ({
  at,
  point: machine.calls.point(at, at.frame.isWritten ? 'implicit' : 'call'),
  args: machine.spread(array, at),
});

/** The intrinsics that do not touch objects. */
const RULES = {
  anyBoolean: ({ values }) => values.any.boolean,
  anyNumber: ({ values }) => values.any.number,
  anyIndex: ({ values }) => values.any.number,
  anyString: ({ values }) => values.any.string,
  anyBigInt: ({ values }) => values.any.bigint,
  sourceText: ({ values }) => values.any.string,
  either: ({ values }, operands) => values.joinAll(operands),
  isKnown: ({ values }) => values.constant(false),
  isExact: ({ values }) => values.constant(false),

  fold({ values }, _operands, _at, name) {
    const types = findFold(name)?.result;
    if (!types) throw new Error(`a model uses the unknown fold ${name}`);
    const constant = (type: 'null' | 'undefined'): Value => values.constant(type === 'null' ? null : undefined);
    return values.joinAll(
      types.map((type) => (type === 'null' || type === 'undefined' ? constant(type) : values.any[type])),
    );
  },

  cut(machine, [description = machine.values.undefined], at, reason) {
    const texts = description.tokens.map((token) => machine.atoms.texts[token] ?? 'what unknown code does');
    for (const dropped of texts) machine.cut(at, reason as CutReason, dropped);
    return machine.values.undefined;
  },

  call: ({ calls, values }, [callee, receiver = values.undefined, ...args], at) =>
    calls.call(callee, receiver, args, at),

  callPerObject: ({ calls }, [callee, receiver, ...args], at) => calls.call(callee, receiver, args, at),

  apply: (machine, [callee, receiver, array], at) =>
    machine.calls.invoke(callee, { ...reflectiveCall(machine, array, at), receiver }),

  construct(machine, [callee, array, target = callee], at) {
    const call = { ...reflectiveCall(machine, array, at), receiver: machine.values.undefined };
    return machine.calls.invoke(callee, { ...call, newTarget: target });
  },

  runJob: ({ calls }, [jobs], at) => calls.runJobs(jobs, at),

  runTopLevel({ calls, values }, [callee, receiver = values.undefined], at) {
    calls.call(callee, receiver, [], at);
    return values.any.boolean;
  },

  compile: (machine, [source], at) => forEachText(machine, source, (text) => machine.compiled(text, at)),

  moduleLoader(machine, [specifiers, importers], _at, mode) {
    const { values, atoms, surroundings } = machine;
    const loaderOf = (specifier: Token, importer: Token): Value => {
      const [name, path] = [atoms.texts[specifier]!, atoms.texts[importer]!];
      const loader = surroundings.program.moduleLoader(name, path, mode === 'import' ? 'import' : 'require');
      return values.single(machine.staticClosure(loader).token);
    };
    return forEachText(machine, specifiers, (name) => forEachText(machine, importers, (path) => loaderOf(name, path)));
  },
} satisfies Record<string, Rule>;

export type HeapIntrinsic = Exclude<IntrinsicName, keyof typeof RULES>;
