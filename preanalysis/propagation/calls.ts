import { EDGE_KINDS, type EdgeKind } from '../../baseline/observations.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { isLoader } from '../calling.ts';
import { TRACKED_POSITIONS } from '../calling.ts';
import { FUNCTIONS, Kind, OBJECTS, STRINGS } from './atoms.ts';
import type { Machine } from './machine.ts';
import type { Plan } from './plan.ts';
import { CallPoint, Frame, placeKey, type Arguments, type Entity } from './state.ts';
import type { Value, Values } from './values.ts';
import type { At } from './walk.ts';

export interface Call {
  /** Where it is evaluated, and where its edges start. They differ for a job. */
  readonly at: At;
  readonly point: CallPoint;
  readonly receiver: Value;
  readonly args: Arguments;
  /** Set if it constructs; `callee` if that is the new target too. */
  readonly newTarget?: Value | 'callee';
  /** How many times `call` and `apply` have passed it on. */
  readonly forwards?: number;
}

/** The limits beyond which a frame is shared and not cloned. They bound nesting and recursion. */
const CLONES_PER_CALL = 8;
const CLONES_PER_SITE = 200;
const CLONES_PER_SHARED_BUILTIN = 40;
const CLONES_PER_SOURCE_FUNCTION = 64;
/** In instructions. */
const CLONED_SOURCE_SIZE = 400;
/** These put their operand where all callers' operands end up anyway. */
const QUEUES = new Set(['enqueueJob', 'queueTask']);
/** Their models are large, and as long as they get only data, there is nothing to keep apart. */
const COMPUTING_BUILTIN = /^(get )?(String|RegExp|Number|Math)\b/;
const MAX_FORWARDS = 2;

/** The bit of `CallPoint.generated` that stands for an argument and for all after it. */
export const LAST_GENERATED_BIT = 15;

export const argumentAt = ({ positional, rest }: Arguments, position: number, values: Values): Value =>
  positional[position] ?? rest ?? values.undefined;

export const allOf = ({ positional, rest }: Arguments): readonly Value[] => (rest ? [...positional, rest] : positional);

/** In a flood nearly anything may be a string, so only one that is known to be counts. */
const isGenerated = (value: Value): boolean =>
  value.may(Kind.generated) || (value.may(STRINGS) && !value.may(Kind.unknown));

/** Connects calls to the frames of their callees. */
export class Calls {
  constructor(private readonly machine: Machine) {}

  /** Glue answers with the kind `call` for what it calls in the way in which it was itself reached. */
  point({ frame, position, partition }: At, kind: EdgeKind): CallPoint {
    const key = placeKey(position, partition, EDGE_KINDS.indexOf(kind));
    let point = frame.points.get(key);
    if (!point) frame.points.set(key, (point = new CallPoint(frame, position, kind, partition)));
    return point;
  }

  /** The result of a call that has no part in the source. */
  call(callee: Value, receiver: Value, positional: readonly Value[], at: At, kind?: EdgeKind): Value {
    if (!callee.may(OBJECTS | Kind.unknown)) return this.machine.values.nothing;
    const point = this.point(at, kind ?? (at.frame.isWritten ? 'implicit' : 'call'));
    return this.invoke(callee, { at, point, receiver, args: { positional } });
  }

  /** For each t ∈ callee, the call's operands flow to the parameters of t, and what t returns is a result. */
  invoke(callee: Value, call: Call): Value {
    const { machine } = this;
    const { atoms, values, functions } = machine;
    const { point, args } = call;
    const results: Value[] = [];
    const { tokens } = values.part(callee, FUNCTIONS | Kind.unknown | Kind.mark);
    if (tokens.length > 1) machine.noteBuiltinCallees(tokens.filter((token) => atoms.entities[token]?.builtin).length);
    for (const token of tokens) {
      const entity = atoms.entities[token];
      const code = entity && functions.codeOf(entity);
      if (entity && code && (entity.builtin !== undefined || entity.home?.isWritten === false)) {
        point.callsBuiltin ||= typeof code === 'string' || code.role !== 'source';
      }
      if (!entity || !code) results.push(machine.callExotic(token, call));
      else if (typeof code === 'string') results.push(this.#forward(code, call));
      else if (call.newTarget ? code.construction !== 'none' : code.callable) {
        results.push(this.#connect(entity, code, call));
      }
      if (typeof code !== 'string') this.#noteGenerated(point, args);
    }
    return values.joinAll(results);
  }

  /** What a job calls is called later, from the site that made it. So it is the same wherever it is run. */
  runJobs(jobs: Value, at: At): Value {
    const { values, atoms } = this.machine;
    const results = values.part(jobs, FUNCTIONS | Kind.unknown).tokens.map((token) => {
      const { home, position = 0 } = atoms.entities[token] ?? {};
      const point = this.point(home ? { frame: home, position, partition: 0 } : at, 'async');
      return this.invoke(values.single(token), { at, point, receiver: values.undefined, args: { positional: [] } });
    });
    return values.joinAll(results);
  }

  /** A call from no site. */
  enter(callee: Entity, receiver: Value, newTarget: Value, args: Arguments): Frame {
    const fn = this.machine.functions.codeOf(callee) as IRFunction;
    const frame = this.#sharedFrame(callee, fn);
    this.pass(frame, this.machine.functions.plan(fn), receiver, newTarget, args);
    return frame;
  }

  /** The user's site that the frame runs for, if it is that of one site. */
  siteOf({ frame, position }: Pick<At, 'frame' | 'position'>): Site | undefined {
    if (frame.isWritten) return this.machine.functions.siteAt(frame, position);
    const points = [...(frame.caller?.points.values() ?? [])];
    const point = points.find(({ targets }) => targets.get(frame.callee) === frame);
    return point && this.siteOf(point);
  }

  newFrame(callee: Entity, role: Frame['role'], caller: Frame | undefined): Frame {
    const { state, values } = this.machine;
    const frame = new Frame(state.frames.length, callee, role, caller, values.nothing);
    state.frames.push(frame);
    return frame;
  }

  /** Joins the operands into the frame's inputs. */
  pass(frame: Frame, plan: Plan, receiver: Value, newTarget: Value, args: Arguments): void {
    const { machine } = this;
    const { values } = machine;
    const joinedReceiver = values.join(frame.receiver, receiver);
    const joinedTarget = values.join(frame.newTarget, newTarget);
    const joinedArgs = this.#joinArguments(frame, plan, args);
    if (joinedReceiver === frame.receiver && joinedTarget === frame.newTarget && joinedArgs === frame.args) return;
    frame.receiver = joinedReceiver;
    frame.newTarget = joinedTarget;
    frame.args = joinedArgs;
    machine.wake(frame);
  }

  #joinArguments({ args: known, caller }: Frame, plan: Plan, args: Arguments): Arguments {
    const { values } = this.machine;
    const { parameterCount } = plan.code;
    const given = Math.max(args.positional.length, known?.positional.length ?? 0);
    const kept = caller ? given : Math.min(given, Math.max(parameterCount, TRACKED_POSITIONS));
    const count = plan.readsExtraArguments ? kept : parameterCount;
    const positional: Value[] = [];
    let hasGrown = !known || known.positional.length !== count;
    for (let i = 0; i < count; i++) {
      const value = caller ? argumentAt(args, i, values) : values.stored(argumentAt(args, i, values));
      positional.push(known ? values.join(argumentAt(known, i, values), value) : value);
      hasGrown ||= positional[i] !== known!.positional[i];
    }
    let rest = known?.rest;
    if (plan.readsExtraArguments && (args.rest || args.positional.length > count)) {
      rest = values.joinAll([rest ?? values.undefined, ...allOf(args).slice(Math.min(count, args.positional.length))]);
    }
    return known && !hasGrown && rest === known.rest ? known : { positional, rest };
  }

  #noteGenerated(point: CallPoint, { positional, rest }: Arguments): void {
    for (let i = 0; i < positional.length; i++) {
      if (isGenerated(positional[i])) point.generated |= 1 << Math.min(i, LAST_GENERATED_BIT);
    }
    if (!rest || !isGenerated(rest)) return;
    point.generated |= (2 << LAST_GENERATED_BIT) - (1 << Math.min(positional.length, LAST_GENERATED_BIT));
  }

  #connect(entity: Entity, fn: IRFunction, call: Call): Value {
    const { machine } = this;
    const { values } = machine;
    const plan = machine.functions.plan(fn);
    const frame = this.#frameFor(entity, fn, plan, call);

    const newTarget = call.newTarget === 'callee' ? values.single(entity.token) : (call.newTarget ?? values.undefined);
    const instance =
      call.newTarget && fn.construction === 'base' ? machine.instantiate(entity, newTarget, call) : undefined;
    this.pass(frame, plan, instance ?? call.receiver, newTarget, call.args);
    machine.evaluate(frame);
    const result = machine.read(frame.result, call.at.frame);
    // new f():  the instance ∈ this(f) and ∈ result, and the objects that f returns ⊆ result
    return instance ? values.join(instance, values.part(result, OBJECTS | Kind.unknown | Kind.mark)) : result;
  }

  #frameFor(entity: Entity, fn: IRFunction, plan: Plan, { point, receiver, args }: Call): Frame {
    const known = point.targets.get(entity);
    if (known?.caller) return known;
    const computes = entity.builtin !== undefined && COMPUTING_BUILTIN.test(entity.builtin);
    if (known && !computes) return known;
    const isPlain = computes && [receiver, ...allOf(args)].every((operand) => this.#isData(operand));
    const frame = (isPlain ? undefined : this.#clone(entity, fn, plan, point)) ?? this.#sharedFrame(entity, fn);
    point.targets.set(entity, frame);
    return frame;
  }

  #isData(value: Value): boolean {
    const { values, atoms } = this.machine;
    return values.part(value, OBJECTS).tokens.every((token) => {
      const { className, builtin = '' } = atoms.entities[token]!;
      return className === 'RegExp' || COMPUTING_BUILTIN.test(builtin);
    });
  }

  #clone(entity: Entity, fn: IRFunction, plan: Plan, { frame: caller, targets }: CallPoint): Frame | undefined {
    const { machine } = this;
    if (machine.state.flood || fn.isTopLevel || !(fn.role === 'glue' || (fn.role === 'source' && plan.mixes)))
      return undefined;
    let clones = 0;
    for (const target of targets.values()) if (target.caller && ++clones >= CLONES_PER_CALL) return undefined;
    for (let outer: Frame | undefined = caller; outer; outer = outer.caller) {
      if (machine.functions.of(outer) === fn) return undefined;
    }
    if (fn.role !== 'glue') {
      const reached = machine.reach(fn, plan);
      if (plan.instructions.length > CLONED_SOURCE_SIZE || reached.clones >= CLONES_PER_SOURCE_FUNCTION)
        return undefined;
      reached.clones++;
      return this.newFrame(entity, fn.role, caller);
    }

    const onlyThrows = !plan.returns && plan.code.parameterCount === 0;
    if (onlyThrows || QUEUES.has(entity.builtin ?? '') || isLoader(fn)) return undefined;
    let outermost = caller;
    while (outermost.caller && !outermost.caller.isWritten) outermost = outermost.caller;
    if (!caller.isWritten && outermost.clonesLeft === 0) return undefined;
    const frame = this.newFrame(entity, roleOf(fn), caller);
    if (caller.isWritten) frame.clonesLeft = CLONES_PER_SITE;
    else outermost.clonesLeft--;
    return frame;
  }

  #sharedFrame(entity: Entity, fn: IRFunction): Frame {
    if (entity.shared) return entity.shared;
    const frame = (entity.shared = this.newFrame(entity, roleOf(fn), undefined));
    // Clones make closures, so the frames of closures must not clone without end.
    if (entity.builtin !== undefined) frame.clonesLeft = CLONES_PER_SHARED_BUILTIN;
    else if (!entity.home) frame.clonesLeft = CLONES_PER_SITE;
    return frame;
  }

  /** f.call(t, a₁, …) is f(a₁, …) on t, and f.apply(t, a) is f(...a) on t. */
  #forward(method: 'call' | 'apply', call: Call): Value {
    const { machine } = this;
    const { values } = machine;
    const { at, point, args, forwards = 0 } = call;
    if (call.newTarget || forwards > MAX_FORWARDS) return values.nothing;
    const onward = { at, point, forwards: forwards + 1 };
    if (forwards < MAX_FORWARDS) {
      const passed =
        method === 'call'
          ? { positional: args.positional.slice(1), rest: args.rest }
          : machine.spread(argumentAt(args, 1, values), at);
      return this.invoke(call.receiver, { ...onward, receiver: argumentAt(args, 0, values), args: passed });
    }
    // A chain such as `call.apply(call, …)` need not end. From here on any operand may be in any position.
    let operands = values.joinAll([call.receiver, ...allOf(args), values.undefined]);
    for (let known = values.nothing; known !== operands;) {
      known = operands;
      operands = values.joinAll([known, ...allOf(machine.spread(known, at))]);
    }
    return this.invoke(operands, { ...onward, receiver: operands, args: { positional: [], rest: operands } });
  }
}

const roleOf = (fn: IRFunction): Frame['role'] =>
  fn.role === 'glue' && fn.site.file.kind === 'model' ? 'model' : fn.role;
