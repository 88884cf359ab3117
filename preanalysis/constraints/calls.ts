import { isGeneratedCode } from '../../baseline/call-watcher.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Node, Token } from '../solver/solver.ts';
import type { Analysis } from './analysis.ts';
import { insideModel, type Attribution } from './attribution.ts';
import { allOf, Frame, TRACKED_POSITIONS, type Arguments, type Ports } from './frames.ts';
import { shapeOf, type Shape } from './shape.ts';
import type { Entity } from './values.ts';
import { Walk } from './walk.ts';

/** Where a call is made, and on whose behalf. */
export interface Place {
  readonly frame: Frame | undefined;
  readonly attribution: Attribution;
}

export interface Call extends Place {
  readonly receiver: Node;
  readonly args: Arguments;
  /** Set if it constructs; `callee` if that is the new target too. */
  readonly newTarget?: Node | 'callee';
  readonly result: Node;
  /** Set if the user wrote it. */
  readonly explicitSite?: Site;
  /** How many times `call` and `apply` have passed it on. */
  readonly forwards?: number;
}

/** One callee of a call. */
export interface Candidate {
  readonly entity: Entity;
  readonly fn: IRFunction;
  readonly call: Call;
  /** All the callees, and how many of them were found before this one. */
  readonly callees: Node;
  readonly rank: number;
  /** Makes it run. `clone` says whether a frame of its own is worth the cost. */
  readonly connect: (clone: boolean) => void;
}

/** The limits beyond which a frame is shared and not cloned. They bound nesting, recursion and floods. */
const CLONES_PER_CALL = 8;
const CLONES_PER_SHARED_BUILTIN = 40;
const CLONES_IN_ALL = 60_000;
const CLONES_PER_SOURCE_FUNCTION = 64;
/** In instructions. */
const CLONED_SOURCE_SIZE = 400;
/** These put their operand where all callers' operands end up anyway. */
const QUEUES = new Set(['enqueueJob', 'queueTask']);
const MAX_FORWARDS = 2;

/** Connects calls to the frames of their callees, as callees are found. */
export class Calls {
  readonly #shapes = new Map<IRFunction, Shape>();
  readonly #sharedFrames = new Map<Entity, Frame>();
  readonly #entered = new Set<Entity>();
  readonly #sourceClones = new Map<IRFunction, number>();
  readonly #jobResults = new Map<Token, Node>();
  #clones = 0;

  constructor(private readonly analysis: Analysis) {}

  /** For each t ∈ callee, the call's operands flow to the parameters of t, and what t returns flows to its result. */
  invoke(callee: Node, call: Call): void {
    const { analysis } = this;
    let found = 0;
    let clones = 0;
    analysis.solver.forEach(callee, (token) => {
      const entity = analysis.values.entity(token);
      const code = entity?.code;
      if (!entity || !code) return;
      if (call.explicitSite && (entity.template || entity.home?.fn.role === 'glue') && !isSource(code)) {
        analysis.observations.builtinCallSites.add(call.explicitSite);
      }
      if (typeof code === 'string') return this.#forward(code, call);
      if (call.newTarget ? code.construction === 'none' : !code.callable) return;
      this.#watch(code, call);
      const connect = (clone: boolean): void => this.#connect(entity, code, call, clone && ++clones <= CLONES_PER_CALL);
      analysis.admit({ entity, fn: code, call, callees: callee, rank: found++, connect });
    });
  }

  /** The result of a call that has no part in the source. */
  call(callee: Node, receiver: Node, positional: readonly Node[], { frame, attribution }: Place): Node {
    const result = this.analysis.solver.node();
    this.invoke(callee, { frame, attribution, receiver, args: { positional }, result });
    return result;
  }

  /** What a job calls is called later, from the site that made it. So it is the same wherever it is run. */
  runJob(job: Token, { attribution }: Place): Node {
    const { solver, values } = this.analysis;
    let result = this.#jobResults.get(job);
    if (result) return result;
    this.#jobResults.set(job, (result = solver.node()));
    const { home, maker = attribution } = values.entity(job) ?? {};
    const place: Place = { frame: home, attribution: { account: maker.account, kind: 'async' } };
    this.invoke(solver.singleton(job), { ...place, receiver: values.undefined, args: { positional: [] }, result });
    return result;
  }

  isEntered(closure: Entity): boolean {
    return this.#entered.has(closure);
  }

  /** Ports that stand for many calls. */
  sharedPorts(callee: Node, positions: number): Ports {
    const { solver } = this.analysis;
    const args = { positional: Array.from({ length: positions }, () => solver.node()), rest: solver.node() };
    return { callee, receiver: solver.node(), newTarget: solver.node(), args, result: solver.node() };
  }

  /** ⟦aᵢ⟧ ⊆ ⟦pᵢ⟧ */
  passArguments(from: Arguments, to: Arguments, withRest: boolean): void {
    const { analysis } = this;
    const { solver } = analysis;
    to.positional.forEach((parameter, i) => solver.include(analysis.argument(from, i), parameter));
    if (!withRest || !to.rest) return;
    for (const extra of from.positional.slice(to.positional.length)) solver.include(extra, to.rest);
    solver.include(from.rest ?? analysis.values.undefined, to.rest);
  }

  #watch(fn: IRFunction, { args, attribution }: Call): void {
    const { solver, values, observations } = this.analysis;
    const { watcher } = observations;
    if (!watcher?.wants(fn)) return;
    const { firstSite } = attribution.account;
    const isGenerated = (token: Token): boolean => {
      const code = values.entity(token)?.code;
      return values.isString(token) || (typeof code === 'object' && isGeneratedCode(code));
    };
    watcher.saw(firstSite, fn, () => false);
    allOf(args).forEach((argument, i) => {
      const isAt = (position: number): boolean => position === i || (position > i && argument === args.rest);
      solver.when(argument, isGenerated, () => watcher.saw(firstSite, fn, isAt));
    });
  }

  #connect(entity: Entity, fn: IRFunction, call: Call, mayClone: boolean): void {
    const { analysis } = this;
    const { solver, ledger, values } = analysis;
    const callee = solver.singleton(entity.token);
    const shape = this.shapeOf(fn);
    this.#entered.add(entity);
    if (fn.role === 'source') {
      analysis.observations.functions.add(fn);
      ledger.edge(call.attribution, fn);
    }

    let { receiver, result } = call;
    const newTarget = call.newTarget === 'callee' ? callee : (call.newTarget ?? values.undefined);
    if (call.newTarget && fn.construction === 'base') {
      // new f():  the instance ∈ this(f) and ∈ result, and the objects that f returns ⊆ result
      receiver = analysis.instantiate();
      result = solver.node();
      solver.include(receiver, call.result);
      solver.include(analysis.objectsOf(result), call.result);
    }

    const attribution = isModel(fn) ? insideModel(call.attribution) : call.attribution;
    if (mayClone && !QUEUES.has(entity.template?.name ?? '') && this.#grantClone(fn, shape, call)) {
      const ports = { callee, receiver, newTarget, args: call.args, result };
      const frame = new Frame(fn, shape, ports, entity.home, call.frame, fn.role === 'glue' ? attribution : undefined);
      return new Walk(analysis, frame).start();
    }

    const { ports, attribution: shared } = this.#sharedFrame(entity, fn, shape);
    if (shared) ledger.share(attribution, shared.account);
    solver.include(receiver, ports.receiver);
    solver.include(newTarget, ports.newTarget);
    this.passArguments(call.args, ports.args, shape.readsExtraArguments);
    solver.include(ports.result, result);
  }

  #grantClone(fn: IRFunction, shape: Shape, { frame, attribution: { account } }: Call): boolean {
    if (this.#clones >= CLONES_IN_ALL || frame?.runsUnder(fn)) return false;
    if (fn.role !== 'glue') {
      const clones = this.#sourceClones.get(fn) ?? 0;
      if (fn.isTopLevel || shape.size > CLONED_SOURCE_SIZE || clones >= CLONES_PER_SOURCE_FUNCTION) return false;
      this.#sourceClones.set(fn, clones + 1);
    } else {
      const onlyThrows = !shape.returns && shape.code.parameterCount === 0;
      if (account.clonesLeft <= 0 || onlyThrows || isLoader(fn)) return false;
      account.clonesLeft--;
    }
    this.#clones++;
    return true;
  }

  #sharedFrame(entity: Entity, fn: IRFunction, shape: Shape): Frame {
    let frame = this.#sharedFrames.get(entity);
    if (frame) return frame;
    const { analysis } = this;
    const positions = Math.max(shape.code.parameterCount, shape.readsExtraArguments ? TRACKED_POSITIONS : 0);
    const ports = this.sharedPorts(analysis.solver.singleton(entity.token), positions);
    // Clones make closures, so the frames of closures must not clone without end.
    const clones = isLoader(fn) ? Infinity : entity.home ? 0 : CLONES_PER_SHARED_BUILTIN;
    const attribution = fn.role === 'glue' ? analysis.ledger.shared('call', clones) : undefined;
    frame = new Frame(fn, shape, ports, entity.home, undefined, attribution);
    this.#sharedFrames.set(entity, frame);
    new Walk(analysis, frame).start();
    return frame;
  }

  /** f.call(t, a₁, …) is f(a₁, …) on t, and f.apply(t, a) is f(...a) on t. */
  #forward(method: 'call' | 'apply', call: Call): void {
    if (call.newTarget) return;
    const { analysis } = this;
    const { solver } = analysis;
    const { frame, attribution, result, explicitSite, forwards = 0 } = call;
    const { positional, rest } = call.args;
    const onward = { frame, attribution, result, explicitSite, forwards: forwards + 1 };
    if (forwards < MAX_FORWARDS) {
      const args =
        method === 'call'
          ? { positional: positional.slice(1), rest }
          : analysis.spread(analysis.argument(call.args, 1), call);
      return this.invoke(call.receiver, { ...onward, receiver: analysis.argument(call.args, 0), args });
    }
    if (forwards > MAX_FORWARDS) return;
    // A chain such as `call.apply(call, …)` need not end. From here on any operand may be in any position.
    const operands = solver.union([call.receiver, ...allOf(call.args), analysis.values.undefined]);
    const elements = analysis.spread(operands, call);
    for (const node of allOf(elements)) {
      solver.include(node, operands);
    }
    this.invoke(operands, { ...onward, receiver: operands, args: { positional: [], rest: operands } });
  }

  shapeOf(fn: IRFunction): Shape {
    let shape = this.#shapes.get(fn);
    if (!shape) this.#shapes.set(fn, (shape = shapeOf(fn.code())));
    return shape;
  }
}

const isSource = (code: IRFunction | string): boolean => typeof code !== 'string' && code.role === 'source';
const isModel = (fn: IRFunction): boolean => fn.site.file.kind === 'model';

/** A module runs once, so the glue that loads it is never cloned. */
export const isLoader = (fn: IRFunction): boolean =>
  fn.role === 'glue' && !isModel(fn) && fn.construction === 'none' && fn.code().parameterCount === 0;
