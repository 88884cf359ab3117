import {
  FIRST_PARAMETER,
  NONE,
  type Instruction,
  type InstructionOf,
  type KeyOperand,
  type Register,
} from '../../frontend/ir/instructions.ts';
import { isModel } from '../calling.ts';
import type { Node } from '../solver/solver.ts';
import { Family, familyOf, isPool } from '../solver/tokens.ts';
import { Read } from './access.ts';
import type { Analysis } from './analysis.ts';
import type { Call, Place } from './calls.ts';
import type { Frame } from './frames.ts';
import { evaluate, intrinsic } from './intrinsics.ts';
import type { Key } from './keys.ts';
import type { Registers } from './walk.ts';

/** The parameter through which a suspended function gets the value that it is resumed with. */
const SENT = FIRST_PARAMETER + 1;

/** Adds the constraints of one instruction, and gives the node of its target. ⟦r⟧ is the set of tokens of the register r. */
export function generate(analysis: Analysis, step: Instruction, frame: Frame, registers: Registers): Node {
  const { solver, values, access, keys, conditions, lists } = analysis;
  const read = (register: Register): Node => analysis.read(registers, register);
  const keyOf = (key: KeyOperand): Key | Node => (typeof key === 'string' ? keys.name(key) : read(key));
  const place = (): Place => analysis.place(frame, step.site, 'implicit');
  if (!frame.attribution) analysis.hinted.siteReached(step.site);
  switch (step.op) {
    case 'constant':
      return values.constant(step.value);
    case 'move':
      return step.source === SENT && frame.shape.awaits?.has(step.site)
        ? analysis.awaitedAt(frame, step.site)
        : read(step.source);
    case 'builtin':
      return values.builtinNode(step.name);
    case 'assume':
      return conditions.narrow(read(step.target), step.test, step.holds, frame.region);
    case 'unary':
      return conditions.unary(step.operator, read(step.source), frame.fn.role === 'glue');
    case 'binary':
      return conditions.binary(step.operator, read(step.left), read(step.right));
    case 'closure':
      return analysis.functions.closure(step.fn, place());
    case 'object': {
      const object = values.nodeOf(
        values.create({ className: 'Object', region: frame.region, inherits: 'Object.prototype' }),
      );
      step.keys.forEach((key, i) => access.write(object, keys.name(key), read(step.values[i]), 'declared'));
      return object;
    }
    case 'array':
      return lists.create({ positional: step.elements.map(read) }, place());
    case 'regexp':
      return analysis.sharedInstance('RegExp');
    case 'arguments':
      return lists.create(frame.ports.args, place(), 'Object.prototype');
    case 'rest': {
      const { positional, rest } = frame.ports.args;
      return lists.create({ positional: positional.slice(step.from), rest }, place());
    }
    case 'get': {
      const value = access.get(read(step.object), keyOf(step.key), place());
      // A model that looks for a hook in a flood would find every function there is.
      const looksForHook = typeof step.key === 'string' && isModel(frame.fn);
      return looksForHook ? withoutFunctionPools(analysis, value, frame) : value;
    }
    case 'set':
      access.set(read(step.object), keyOf(step.key), read(step.value), place());
      return values.nothing;
    case 'define':
      if (step.kind === 'value') access.set(read(step.object), keyOf(step.key), read(step.value), place(), 'declared');
      else access.defineAccessor(read(step.object), keyOf(step.key), `${step.kind}ter`, read(step.value), place());
      return values.nothing;
    case 'newScope':
      step.scope.variables.forEach((variable, i) => {
        if ((step.values[i] ?? NONE) !== NONE) solver.include(read(step.values[i]), analysis.variable(frame, variable));
      });
      return values.nothing;
    case 'load':
      // r = x:  ⟦r⟧ = ⟦x⟧
      return analysis.variable(frame, step.variable);
    case 'store':
      // x = v:  ⟦v⟧ ⊆ ⟦x⟧
      solver.include(read(step.value), analysis.variable(frame, step.variable));
      return values.nothing;
    case 'loadGlobal':
      return access.get(values.builtinNode('globalThis'), keys.name(step.name), place());
    case 'storeGlobal':
      access.set(values.builtinNode('globalThis'), keys.name(step.name), read(step.value), place());
      return values.nothing;
    case 'call':
    case 'construct':
      return invocation(analysis, step, frame, registers);
    case 'eval':
      return evaluate(analysis, step, read(step.source), frame);
    case 'intrinsic':
      return intrinsic(analysis, step, step.args.map(read), place());
    case 'uninitialized':
    case 'checkInitialized':
    case 'staticScope':
    case 'delete':
    case 'declareGlobal':
      return values.nothing;
  }
}

function withoutFunctionPools({ solver }: Analysis, value: Node, { region }: Frame): Node {
  const kept = solver.filter(value, (token) => !isPool(token) || familyOf(token) !== Family.functions, region);
  if (kept !== value) kept.meaning = value.meaning;
  return kept;
}

function invocation(
  analysis: Analysis,
  step: InstructionOf<'call' | 'construct'>,
  frame: Frame,
  registers: Registers,
): Node {
  const { solver, values, calls, conditions } = analysis;
  const { op, site, explicit } = step;
  const place = analysis.place(frame, site, explicit ? op : 'implicit');
  const explicitSite = explicit && !frame.attribution ? site : undefined;
  if (explicitSite) analysis.observations.callSites.add(site);

  const callee = analysis.read(registers, step.callee);
  const positional = step.args.map((register) => analysis.read(registers, register));
  const args = step.spread ? analysis.lists.spread(positional[0], place) : { positional };
  const receiver = op === 'call' ? analysis.read(registers, step.receiver) : values.undefined;
  const target = op === 'construct' ? analysis.read(registers, step.newTarget) : undefined;
  const result = solver.node(frame.region);
  const { region, attribution } = place;
  const call: Call = {
    frame,
    region,
    attribution,
    receiver,
    args,
    newTarget: target === callee ? 'callee' : target,
    result,
    site,
    explicitSite,
  };

  const method = conditions.unnarrowed(callee).meaning;
  if (explicitSite) analysis.hinted.callMade(explicitSite, call, method instanceof Read ? method.key : undefined);
  if (explicitSite) analysis.orphans.noteCall(explicitSite, call);
  if (!(method instanceof Read) || method.base !== receiver) calls.invoke(callee, call);
  else {
    analysis.dispatch.invoke(method.key, call);
    // What a getter gives is in the node, which has not been filled with the methods.
    analysis.access.forEachKey(
      method.key,
      (key) =>
        key.kind !== 'view' &&
        key.accessor('getter').used.when(() => calls.invoke(method.gotten(solver, region), call)),
    );
  }
  return result;
}
