import type { Block } from '../../frontend/ir/functions.ts';
import type { Instruction } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { Flag, NULLISH, Value } from '../domains/values.ts';
import { isNumeric } from '../domains/wildcards.ts';
import { checkedRegister } from '../flow/plan.ts';
import type { ErrorName } from '../heap/builtins.ts';
import type { Monitor } from '../monitor.ts';
import { isConstructor } from '../semantics/calls.ts';
import type { Frame } from '../semantics/frame.ts';
import { Lookup } from '../semantics/lookup.ts';
import type { Machine } from '../semantics/machine.ts';
import { holdersOf } from '../semantics/reads.ts';

export type FaultKind = 'callee' | 'base' | 'variable' | 'absence' | 'length' | 'misuse';

/** What is known of one step of the user's code, over all its contexts. */
export class Visit {
  completes = false;
  /** Whether its callee has been a function, or its base something that has properties. */
  passesCheck = false;
  findsProperty = false;

  constructor(
    readonly step: Instruction,
    readonly block: Block,
  ) {}
}

/** A way in which a site may go wrong. */
export interface Fault {
  readonly kind: FaultKind;
  /** Undefined if nothing is thrown. */
  readonly error: ErrorName | undefined;
  /** The built-in that throws, if the site itself does not. */
  readonly builtin: string | undefined;
  /** What is wrong, or the operands if that is not known. */
  values: Value[];
  /** If the value is a member that a built-in or host object lacks: its name, and those that the object has. */
  missingMember?: { readonly name: string; readonly others: readonly string[] };
}

/** What models throw, and what lowering throws in the language's name. */
const THROWN_BUILTINS = new Map<string, ErrorName>([
  ['thrownTypeError', 'TypeError'],
  ['thrownRangeError', 'RangeError'],
  ['thrownSyntaxError', 'SyntaxError'],
]);

const ACCESSES: ReadonlySet<string> = new Set(['get', 'set', 'delete']);

export const isAccess = (step: Instruction): step is Extract<Instruction, { op: 'get' | 'set' | 'delete' }> =>
  ACCESSES.has(step.op);

export const isCall = (step: Instruction): step is Extract<Instruction, { op: 'call' | 'construct' }> =>
  step.op === 'call' || step.op === 'construct';

/** The part of the step's callee or base that fails its check, and whether any passes. */
function checkOf(step: Instruction, machine: Machine): { bad: Value; passes: boolean } {
  const value = machine.frame.get(isAccess(step) ? step.object : checkedRegister(step));
  if (isAccess(step)) {
    const bad = Value.from({ flags: value.flags & NULLISH, provenance: value.provenance });
    return { bad, passes: !value.withoutFlags(NULLISH).isBottom };
  }
  const unfit = value.objects.filter((label) =>
    step.op === 'construct' ? !isConstructor(machine, label) : !label.isCallable || label.fn?.callable === false,
  );
  return { bad: value.withObjects(unfit), passes: unfit.length < value.objects.length };
}

function missingMemberOf(step: Instruction, { absences, frame }: Machine): Fault['missingMember'] {
  const absence = absences.causeOf(frame.get(checkedRegister(step)));
  if (!absence) return undefined;
  const chain = new Set(absence.holders);
  for (const label of chain) for (const prototype of label.initial!().prototype.objects) chain.add(prototype);
  const keys = [...chain].flatMap((label) => label.initial!().keys());
  return { name: absence.name, others: keys.filter((key) => typeof key === 'string') };
}

function operandsOf(frame: Frame): Value[] {
  const { step } = frame;
  if (!step) return [];
  if (isCall(step)) return step.args.map((arg) => frame.get(arg));
  if (step.op === 'binary') return [frame.get(step.left), frame.get(step.right)];
  if (step.op === 'unary') return [frame.get(step.source)];
  return step.op === 'set' ? [frame.get(step.value)] : [];
}

/** Records where the language or a built-in may throw, and where a property may be absent. */
export class FaultLog implements Monitor {
  readonly visits = new Map<Instruction, Visit>();
  readonly faults = new Map<Site, Fault[]>();

  step(step: Instruction, result: Value, machine: Machine): Value {
    const { frame } = machine;
    const isGlue = frame.fn.role === 'glue';
    if (step.op === 'builtin') {
      const error = !isGlue && step.name === 'ReferenceError' ? step.name : THROWN_BUILTINS.get(step.name);
      if (error) this.error(error, machine);
    }
    if (isGlue || frame.isResuming) return result;
    let visit = this.visits.get(step);
    if (!visit) this.visits.set(step, (visit = new Visit(step, frame.block)));
    visit.completes ||= !result.isBottom;
    if (!visit.passesCheck && (isAccess(step) || isCall(step))) visit.passesCheck = checkOf(step, machine).passes;
    if (step.op === 'get' && typeof step.key === 'string' && !isNumeric(step.key) && !result.isBottom)
      this.#noteRead(visit, frame.get(step.object), step.key, result, machine);
    return result;
  }

  error(error: ErrorName, machine: Machine): void {
    const { frame } = machine;
    const { step } = frame;
    if (step && error === 'TypeError' && (isAccess(step) || isCall(step))) {
      const { bad } = checkOf(step, machine);
      const isWritten = frame.fn.role !== 'glue' && (isAccess(step) || step.explicit);
      if (isWritten && !bad.isBottom) {
        const fault = this.#add(frame, isAccess(step) ? 'base' : 'callee', error, [bad]);
        if (fault) fault.missingMember ??= missingMemberOf(step, machine);
        return;
      }
    }
    let user = frame;
    let builtin: string | undefined;
    for (; user.fn.role === 'glue' && user.caller; user = user.caller)
      builtin = user.entry.callee.objects[0]?.traits.name;
    const operands = user.fn.role === 'glue' ? user.entry.args.leading : operandsOf(user);
    if (user.fn.role === 'glue') builtin = user.entry.callee.objects[0]?.traits.name;
    this.#add(frame, this.#kindOf(error, frame), error, [...operands], builtin);
  }

  #kindOf(error: ErrorName, { step }: Frame): FaultKind {
    if (error === 'ReferenceError') return 'variable';
    const setsLength =
      step?.op === 'set' || (step?.op === 'intrinsic' && ['arrayLength', 'set'].includes(step.literal || step.name));
    return error === 'RangeError' && setsLength ? 'length' : 'misuse';
  }

  #noteRead(visit: Visit, base: Value, key: string, result: Value, machine: Machine): void {
    if (!result.has(Flag.undefined)) return void (visit.findsProperty = true);
    const starts = holdersOf(machine, base).map(({ start }) => start);
    const { found, missing, exotics } = new Lookup(machine.heap, 'shape').searchKey(starts, key);
    visit.findsProperty ||= found.mayBePresent || exotics !== undefined || !Value.UNDEFINED.includes(result);
    if (missing) this.#add(machine.frame, 'absence', undefined, [base.withoutFlags(NULLISH)]);
  }

  #add(
    frame: Frame,
    kind: FaultKind,
    error: ErrorName | undefined,
    values: Value[],
    builtin?: string,
  ): Fault | undefined {
    const { site } = frame;
    if (!site) return undefined;
    if (!this.faults.has(site)) this.faults.set(site, []);
    const faults = this.faults.get(site)!;
    const known = faults.find((fault) => fault.kind === kind && fault.error === error);
    if (!known) faults.push({ kind, error, builtin, values });
    else if (known.builtin === builtin) known.values = known.values.map((value, i) => value.join(values[i] ?? value));
    return known ?? faults.at(-1);
  }
}
