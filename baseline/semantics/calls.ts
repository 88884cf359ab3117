import { isGeneratedCode } from '../call-watcher.ts';
import { Arguments } from '../domains/arguments.ts';
import type { Label, Labels } from '../domains/labels.ts';
import { NULLISH, Value } from '../domains/values.ts';
import { noteMissingMethod } from '../missing-members.ts';
import type { EdgeKind } from '../observations.ts';
import { argumentsFrom } from './argument-lists.ts';
import type { Origin } from './frame.ts';
import { isInherited } from './inherited.ts';
import type { PropertyKey } from './keys.ts';
import { Lookup } from './lookup.ts';
import type { Machine } from './machine.ts';
import { createArray } from './objects.ts';
import { holdersOf } from './reads.ts';

/** `call.call(call, ...)` on unknown arguments could go on for ever. */
const MAX_REFLECTION = 4;

interface Request {
  readonly args: Arguments;
  readonly newTarget: (callee: Label) => Value;
  readonly receiver: (callee: Label) => Value;
  readonly origin: Origin | undefined;
  readonly constructs: boolean;
  /** The property from which the callee was read, where that is known and there may be several. */
  readonly name?: PropertyKey;
  readonly isJob?: boolean;
  readonly reflection?: number;
}

const noTarget = (): Value => Value.UNDEFINED;

export const isConstructor = (machine: Machine, label: Label): boolean =>
  label.exotic === 'proxy'
    ? machine.heap.own(label, machine.builtins.slot('constructs')).mayBePresent
    : label.traits.code === 'opaque' || (label.fn !== undefined && label.fn.construction !== 'none');

/** Where an edge made now comes from. Glue passes on the site that reached it. */
export function originOf({ frame }: Machine, kind: EdgeKind): Origin | undefined {
  if (frame.fn.role !== 'glue') return { site: frame.site!, kind };
  const { origin } = frame;
  if (!origin || origin.relay || origin.kind === 'async' || kind === 'call' || kind === 'construct') return origin;
  return { site: origin.site, kind };
}

export function call(machine: Machine, callee: Value, receiver: Value, args: Arguments, kind: EdgeKind): Value {
  return dispatch(machine, callee, {
    args,
    receiver: () => receiver,
    newTarget: noTarget,
    origin: originOf(machine, kind),
    constructs: false,
  });
}

export const callHelper = (machine: Machine, name: string, ...args: Value[]): Value =>
  call(machine, machine.builtins.value(name), Value.UNDEFINED, new Arguments(args), 'implicit');

/** A method may be found as itself in one place, and as its crowd in another. */
const kinOf = (method: Label): object => method.family ?? method;

/** A call of what was read from `receiver[key]`. Each callee gets only the receivers that have it. */
export function callMethod(
  machine: Machine,
  callee: Value,
  receiver: Value,
  key: PropertyKey,
  args: Arguments,
  kind: EdgeKind,
): Value {
  if (kind === 'call') noteMissingMethod(machine, callee, receiver);
  const present = withoutInheritedLacking(machine, receiver.withoutFlags(NULLISH), key);
  const isMixed = callee.objects.length > 1 && !present.onlyObject;
  const receiverOf = (isMixed && ownersWhenRead(machine, callee, present, key)) || ((): Value => present);
  return dispatch(machine, callee, {
    args,
    receiver: receiverOf,
    newTarget: noTarget,
    origin: originOf(machine, kind),
    constructs: false,
    name: key,
  });
}

/** Nothing changes a stand-in for an inherited member, so one that lacks the method is not its receiver. */
function withoutInheritedLacking({ heap }: Machine, receiver: Value, key: PropertyKey): Value {
  if (!receiver.objects.some(isInherited)) return receiver;
  const mayHave = (label: Label): boolean => new Lookup(heap, 'shape').searchKey([label], key).found.mayBePresent;
  const rest = receiver.withObjects(receiver.objects.filter((label) => !isInherited(label) || mayHave(label)));
  return rest.isBottom ? receiver : rest;
}

/** The shared heap never forgets a method. In exact code the arguments may have replaced it since it was read. */
function ownersWhenRead(
  machine: Machine,
  callee: Value,
  receivers: Value,
  key: PropertyKey,
): ((method: Label) => Value) | undefined {
  const { heap, frame } = machine;
  if (heap.shared) return ownersOfMethods(machine, receivers, key);
  const read = frame.methodsRead;
  if (read?.methods !== callee.objects || read.owners !== receivers.objects || read.block !== frame.block)
    return undefined;
  const now = heap.snapshot();
  heap.restore(read.heap);
  const owners = ownersOfMethods(machine, receivers, key);
  heap.restore(now);
  return owners;
}

function ownersOfMethods(machine: Machine, receivers: Value, key: PropertyKey): (method: Label) => Value {
  let always = Value.BOTTOM;
  const owners = new Map<object, Value>();
  for (const { start, receiver } of holdersOf(machine, receivers)) {
    const lookup = new Lookup(machine.heap).searchKey([start], key);
    if (lookup.isIndirect || start.isRecent) always = always.join(receiver);
    else
      for (const kin of lookup.found.value.objects.map(kinOf))
        owners.set(kin, receiver.join(owners.get(kin) ?? Value.BOTTOM));
  }
  return (method) =>
    (owners.get(kinOf(method))?.join(always) ?? (always.isBottom ? receivers : always)).withProvenance(
      receivers.provenance,
    );
}

/** Without a `newTarget`, each callee is its own. */
export function construct(
  machine: Machine,
  callee: Value,
  args: Arguments,
  newTarget: Value | undefined,
  kind: EdgeKind,
): Value {
  const targetOf = (label: Label): Value => newTarget ?? Value.ofLabel(label);
  return dispatch(machine, callee, {
    args,
    receiver: noTarget,
    newTarget: targetOf,
    origin: originOf(machine, kind),
    constructs: true,
  });
}

/** What a job calls counts as called later from the site that made the job. */
export function runJob(machine: Machine, jobs: Value): Value {
  return machine.anyOf(jobs.objects, (job) => {
    const { site } = job.traits;
    const origin: Origin | undefined = site && { site, kind: 'async' };
    return dispatch(machine, Value.ofLabel(job), {
      args: Arguments.NONE,
      receiver: noTarget,
      newTarget: noTarget,
      origin,
      constructs: false,
      isJob: true,
    });
  });
}

function dispatch(machine: Machine, callee: Value, request: Request): Value {
  const fits = (label: Label): boolean =>
    request.constructs ? isConstructor(machine, label) : label.isCallable && label.fn?.callable !== false;
  let callees: Labels = callee.objects.every(fits) ? callee.objects : callee.objects.filter(fits);
  if (callee.mayBePrimitive || callees !== callee.objects) machine.throwError('TypeError');
  const { restriction } = machine;
  if (restriction && request.origin && !request.origin.relay && callees.length > 0) {
    callees = restriction.callees(
      request.origin.site,
      callees,
      typeof request.name === 'string' ? request.name : undefined,
      request.origin.kind,
    );
    if (callees.length === 0 && restriction.onEmpty === 'skip') return machine.builtins.opaque;
  }
  return machine.anyOf(callees, (label) => invoke(machine, label, request, callees.length > 1));
}

const mayBeCode = ({ strings, objects }: Value): boolean =>
  strings !== undefined || objects.some(({ fn }) => fn !== undefined && isGeneratedCode(fn));

function invoke(machine: Machine, label: Label, request: Request, isAlternative: boolean): Value {
  const { args, origin, isJob = false } = request;
  const { code } = label.traits;
  const callee = Value.ofLabel(label);
  const receiver = request.receiver(label);
  const newTarget = request.newTarget(label);
  if (code === 'opaque') {
    if (origin) machine.observations.widenedSites.add(origin.site);
    return machine.builtins.opaque;
  }
  if (code === 'call' || code === 'apply') return reflect(machine, code, receiver, request);
  if (!code) {
    const list = Value.ofLabel(createArray(machine, args, 'proxy arguments'));
    const [helper, ...rest] = request.constructs
      ? (['proxyConstruct', list, newTarget] as const)
      : (['proxyCall', receiver, list] as const);
    const forwarded = {
      args: new Arguments([callee, ...rest]),
      receiver: noTarget,
      newTarget: noTarget,
      origin,
      constructs: false,
    };
    return invoke(machine, machine.builtins.label(helper), forwarded, isAlternative);
  }
  const { watcher } = machine.observations;
  if (watcher?.wants(code)) watcher.saw(origin?.site, code, (position) => mayBeCode(args.at(position)));
  let inner = origin;
  if (origin?.relay && code.role === 'source') origin.relay.addCallee(label);
  else if (origin && code.role === 'source')
    machine.observations.addEdge(origin.site, code, code.isTopLevel ? 'import' : origin.kind);
  else if (origin?.kind === 'call' || origin?.kind === 'construct') {
    machine.observations.builtinCallSites.add(origin.site);
    if (code.site.file.kind === 'model') inner = { site: origin.site, kind: 'callback' };
  }
  const scopeKey = machine.builtins.slot('scope');
  const scope = label.initial ? Value.UNDEFINED : machine.heap.own(label, scopeKey).value;
  return machine.scheduler.activate({
    fn: code,
    callee,
    receiver,
    newTarget,
    scope,
    args,
    origin: inner,
    isAlternative,
    isJob,
  });
}

/** `Function.prototype.call` and `apply`: the site calls `target` itself. */
function reflect(machine: Machine, method: 'call' | 'apply', target: Value, request: Request): Value {
  const reflection = (request.reflection ?? 0) + 1;
  if (reflection > MAX_REFLECTION) {
    machine.cut('unmodelled', '`call` or `apply` nested more than four deep');
    return Value.BOTTOM;
  }
  const receiver = request.args.at(0);
  const args = method === 'call' ? request.args.drop(1) : argumentsFrom(machine, request.args.at(1));
  return args ? dispatch(machine, target, { ...request, args, receiver: () => receiver, reflection }) : Value.BOTTOM;
}
