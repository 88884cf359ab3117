import { isGeneratedCode } from '../../baseline/call-watcher.ts';
import { SURE_CALLEES } from '../../configs/thresholds.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { isModel, TRACKED_POSITIONS } from '../calling.ts';
import { Stage, type Node, type Region } from '../solver/solver.ts';
import { Family, familyOf, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import { insideModel, type Attribution } from './attribution.ts';
import { Cloning } from './cloning.ts';
import { allOf, Frame, type Arguments } from './frames.ts';
import { Passing } from './passing.ts';
import { summaryOf } from './summaries/index.ts';
import { Sketch } from './summaries/sketch.ts';
import { sourceOf, type Entity, type Native } from './values.ts';
import { Walk } from './walk.ts';

/** Where a call is made, and on whose behalf. */
export interface Place {
  readonly frame: Frame | undefined;
  readonly region: Region;
  readonly attribution: Attribution;
}

export interface Call extends Place {
  readonly receiver: Node;
  readonly args: Arguments;
  /** Set if it constructs; `callee` if that is the new target too. */
  readonly newTarget?: Node | 'callee';
  readonly result: Node;
  /** Set if an instruction makes it; `explicitSite` if the user wrote it as a call. */
  readonly site?: Site;
  readonly explicitSite?: Site;
  /** How many times `call` and `apply` have passed it on. */
  readonly forwards?: number;
  /** It has to use the callee's shared frame, to which a pool gives the receivers. */
  readonly isShared?: boolean;
  /** Its receivers are those that have the callee as a method. */
  readonly isDispatched?: boolean;
}

const MAX_FORWARDS = 3;

/** Connects calls to the frames of their callees, as callees are found. */
export class Calls {
  readonly cloning = new Cloning();
  readonly #passing: Passing;
  readonly #sharedFrames = new Map<Entity, Frame>();
  readonly #entered = new Set<Entity>();
  readonly #jobResults = new Map<Token, Node>();
  readonly #pools = new Map<Entity, { receiver: Node; native: Native }>();

  constructor(private readonly analysis: Analysis) {
    this.#passing = new Passing(analysis);
  }

  /** For each t ∈ callee, the call's operands flow to the parameters of t, and what t returns flows to its result. */
  invoke(callee: Node, call: Call): void {
    const { selections, values } = this.analysis;
    const callees = { count: 0 };
    selections.forEach(callee, (token) => {
      if (values.isCallable(token)) this.admit(token, call, callees);
    });
  }

  /** Further callees wait until it is known how many there are. */
  admit(callee: Token, call: Call, callees: { count: number }): void {
    const { solver, values } = this.analysis;
    const entity = values.entity(callee)!;
    if (entity.template || typeof entity.code === 'function') return this.connect(callee, call, callees.count);
    if (callees.count++ === 0) return this.connect(callee, call, 0);
    solver.atRest(Stage.connect, () => this.connect(callee, call, callees.count - 1));
  }

  /** The result of a call that has no part in the source. */
  call(callee: Node, receiver: Node, positional: readonly Node[], { frame, region, attribution }: Place): Node {
    const result = this.analysis.solver.node(region);
    this.invoke(callee, { frame, region, attribution, receiver, args: { positional }, result });
    return result;
  }

  /** `rank` is the number of callees that the call had before. */
  connect(callee: Token, call: Call, rank: number): void {
    const { analysis } = this;
    const entity = analysis.values.entity(callee)!;
    const { code, template } = entity;
    if (!code) return this.#pool(entity).native(call);
    if (
      call.explicitSite &&
      !sourceOf(entity) &&
      (template || typeof code === 'function' || entity.home?.fn.role === 'glue')
    )
      analysis.observations.builtinCallSites.add(call.explicitSite);
    if (typeof code === 'string') return this.#forward(code, call);
    if (typeof code === 'function') return code(call);
    if (call.newTarget ? code.construction === 'none' : !code.callable) return;
    this.#watch(code, call);
    const summary = template && summaryOf(template.name);
    if (!summary) return this.#enter(entity, code, call, rank);
    const result = summary(new Sketch(analysis, call, entity));
    if (result) analysis.solver.include(result, call.result);
  }

  /** What a job calls is called later, from the site that made it. So it is the same wherever it is run. */
  runJob(job: Token, { attribution }: Place): Node {
    const { solver, values } = this.analysis;
    let result = this.#jobResults.get(job);
    if (result) return result;
    const { home, region, maker = attribution } = values.entity(job)!;
    this.#jobResults.set(job, (result = solver.node(region)));
    const place: Place = { frame: home, region, attribution: { account: maker.account, kind: 'async' } };
    this.connect(job, { ...place, receiver: values.undefined, args: { positional: [] }, result }, 0);
    return result;
  }

  /** The analysis loses sight of these functions, so each may run even if no call of it is found. */
  leak(functions: Node, attribution?: Attribution): void {
    const { solver, values, ledger } = this.analysis;
    solver.forEach(functions, (token) => {
      const closure = values.entity(token);
      const fn = sourceOf(closure);
      if (!closure || !fn) return;
      if (attribution) ledger.edge(attribution, fn);
      solver.atRest(Stage.lastResort, () => {
        if (this.#entered.has(closure)) return;
        const place = { frame: undefined, region: closure.region, attribution: ledger.shared('call') };
        const operands = { receiver: values.nothing, args: { positional: [] }, result: solver.node(undefined) };
        this.connect(token, { ...place, ...operands, newTarget: fn.callable ? undefined : 'callee' }, Infinity);
      });
    });
  }

  hasSharedReceiver(callee: Token): boolean {
    const entity = this.analysis.values.entity(callee);
    return entity?.members ? familyOf(callee) === Family.functions : (sourceOf(entity)?.callable ?? false);
  }

  /** The `this` of the calls of a function, or of a pool of them, that get no frame of their own. */
  sharedReceiver(callee: Token): Node | undefined {
    if (!this.hasSharedReceiver(callee)) return undefined;
    const entity = this.analysis.values.entity(callee)!;
    return entity.members ? this.#pool(entity).receiver : this.#sharedFrame(entity, sourceOf(entity)!).ports.receiver;
  }

  /** A function that merges all its calls into one, and all its constructions into another, which `start` is given. */
  relay(region: Region, start: (merged: Call) => void, receiver = this.analysis.solver.node(region)): Native {
    const { solver, ledger } = this.analysis;
    const merged = new Map<string, Call>();
    return (call) => {
      const kind = call.newTarget === undefined ? 'call' : call.newTarget === 'callee' ? 'new' : 'super';
      let onward = merged.get(kind);
      if (!onward) {
        const newTarget = kind === 'super' ? solver.node(region) : call.newTarget;
        const operands = { receiver, args: this.#newArguments(TRACKED_POSITIONS, region), result: solver.node(region) };
        const first = (onward = {
          frame: undefined,
          region,
          attribution: ledger.shared('call'),
          newTarget,
          ...operands,
        });
        merged.set(kind, first);
        solver.later(() => start(first));
      }
      ledger.share(call.attribution, onward.attribution.account);
      solver.include(call.receiver, receiver);
      if (kind === 'super') solver.include(call.newTarget as Node, onward.newTarget as Node);
      this.#passing.arguments(call.args, onward.args, true, 'open');
      solver.include(onward.result, call.result);
    };
  }

  #pool(pool: Entity): { receiver: Node; native: Native } {
    const { solver, values } = this.analysis;
    let entry = this.#pools.get(pool);
    if (entry) return entry;
    const receiver = solver.node(pool.region);
    const start = (call: Call): void => {
      call.attribution.account.isOfPool = true;
      solver.forEach(pool.members!, (token) => {
        // Given a flood, a built-in such as `Object.assign` would mix all of it into all of it.
        if (!values.entity(token)!.template) this.connect(token, call, Infinity);
      });
    };
    this.#pools.set(pool, (entry = { receiver, native: this.relay(pool.region, start, receiver) }));
    return entry;
  }

  #newArguments(positions: number, region: Region): Arguments {
    const { solver } = this.analysis;
    return { positional: Array.from({ length: positions }, () => solver.node(region)), rest: solver.node(region) };
  }

  #watch(fn: IRFunction, { args, attribution }: Call): void {
    const { solver, values, observations } = this.analysis;
    const { watcher } = observations;
    if (!watcher?.wants(fn)) return;
    const { firstSite } = attribution.account;
    const isGenerated = (token: Token): boolean => {
      const code = values.entity(token)?.code;
      return (
        familyOf(token) === Family.strings ||
        this.analysis.unknownCode.has(token) ||
        (typeof code === 'object' && isGeneratedCode(code))
      );
    };
    watcher.saw(firstSite, fn, () => false);
    allOf(args).forEach((argument, i) => {
      const isAt = (position: number): boolean => position === i || (position > i && argument === args.rest);
      solver.when(argument, isGenerated, () => watcher.saw(firstSite, fn, isAt));
    });
  }

  #enter(entity: Entity, fn: IRFunction, call: Call, rank: number): void {
    const { analysis } = this;
    const { solver, ledger, values, functions } = analysis;
    const callee = values.nodeOf(entity);
    const shape = this.cloning.shapeOf(fn);
    this.#entered.add(entity);
    if (fn.role === 'source') {
      analysis.observations.functions.add(fn);
      ledger.edge(call.attribution, fn);
    }

    const newTarget = call.newTarget === 'callee' ? callee : (call.newTarget ?? values.undefined);
    const { receiver, result } = call.newTarget && !entity.template ? functions.construct(fn, newTarget, call) : call;
    const attribution = isModel(fn) ? insideModel(call.attribution) : call.attribution;
    if (!call.isShared && this.cloning.grants(entity, fn, call, rank)) {
      const ports = { callee, receiver, newTarget, args: call.args, result };
      const frame = new Frame(
        fn,
        shape,
        ports,
        call.region,
        entity.home,
        call.frame,
        fn.role === 'glue' ? attribution : undefined,
      );
      return new Walk(analysis, frame).start();
    }

    const { ports, region, attribution: shared } = this.#sharedFrame(entity, fn);
    if (shared) ledger.share(attribution, shared.account);
    const gate =
      fn.role !== 'source' ? 'open' : rank >= SURE_CALLEES ? 'doubtful' : region !== call.region ? 'foreign' : 'open';
    if (shape.coercesReceiver && receiver === values.undefined && !call.newTarget)
      solver.include(values.builtinNode('globalThis'), ports.receiver);
    if (shape.usesReceiver)
      this.#passing.value(receiver, ports.receiver, call.isDispatched || call.newTarget ? 'open' : gate);
    solver.include(newTarget, ports.newTarget);
    this.#passing.arguments(call.args, ports.args, shape.readsExtraArguments, gate);
    solver.include(ports.result, result);
  }

  #sharedFrame(entity: Entity, fn: IRFunction): Frame {
    let frame = this.#sharedFrames.get(entity);
    if (frame) return frame;
    const { analysis } = this;
    const { solver, values, ledger } = analysis;
    const shape = this.cloning.shapeOf(fn);
    const region = analysis.regionOf(fn);
    const positions = Math.max(shape.code.parameterCount, shape.readsExtraArguments ? TRACKED_POSITIONS : 0);
    const [receiver, newTarget, result] = [solver.node(region), solver.node(region), solver.node(region)];
    const ports = {
      callee: values.nodeOf(entity),
      receiver,
      newTarget,
      result,
      args: this.#newArguments(positions, region),
    };
    const attribution = fn.role === 'glue' ? ledger.shared('call', this.cloning.allowanceOf(entity, fn)) : undefined;
    frame = new Frame(fn, shape, ports, region, entity.home, undefined, attribution);
    this.#sharedFrames.set(entity, frame);
    new Walk(analysis, frame).start();
    return frame;
  }

  #forward(method: 'call' | 'apply', call: Call): void {
    const { analysis } = this;
    const { forwards = 0, args: given } = call;
    if (call.newTarget) return;
    // A chain such as `call.apply(call, …)` need not end.
    if (forwards >= MAX_FORWARDS)
      return this.leak(analysis.solver.union([call.receiver, ...allOf(given)], call.region), call.attribution);
    this.invoke(call.receiver, this.forwarded(method, call));
  }

  /** f.call(t, a₁, …) is f(a₁, …) on t, and f.apply(t, a) is f(...a) on t. */
  forwarded(method: 'call' | 'apply', call: Call): Call {
    const { analysis } = this;
    const { forwards = 0, args: given } = call;
    const args =
      method === 'call'
        ? { positional: given.positional.slice(1), rest: given.rest }
        : analysis.lists.spread(analysis.argument(given, 1), call);
    return { ...call, forwards: forwards + 1, isDispatched: false, receiver: analysis.argument(given, 0), args };
  }
}
