import type { CallWatcher } from '../../baseline/call-watcher.ts';
import { EDGE_KINDS, type EdgeKind, type Observations } from '../../baseline/observations.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { LAST_GENERATED_BIT } from './calls.ts';
import { MARK_PREFIX } from './flooded.ts';
import type { Machine } from './machine.ts';
import type { CallPoint, Frame, FrameCut } from './state.ts';

/** Stands for all the functions that have escaped. */
const ESCAPED = 'escaped';

/** Something that glue does, for which the user's sites that reach it answer. */
type Effect = IRFunction | typeof ESCAPED | ((site: Site | undefined) => void);
type Effects = Map<Effect, Set<EdgeKind>>;
type Callees = Map<IRFunction, EdgeKind>;

/** Whatever a job does is asynchronous. Otherwise the innermost way of calling that is more than a call names the edge. */
function compose(outer: EdgeKind, callee: Frame, inner: EdgeKind): EdgeKind {
  if (inner === 'import') return inner;
  if (outer === 'async') return outer;
  if (inner !== 'call' && inner !== 'callback') return inner;
  const isDirect = outer === 'call' || outer === 'construct';
  return isDirect && (inner === 'callback' || callee.role === 'model') ? 'callback' : outer;
}

function keepFirstKind(callees: Callees, fn: IRFunction, kind: EdgeKind): void {
  const known = callees.get(fn);
  if (!known || EDGE_KINDS.indexOf(kind) < EDGE_KINDS.indexOf(known)) callees.set(fn, kind);
}

const generatedAt =
  (point: CallPoint) =>
  (position: number): boolean =>
    (point.generated & (1 << Math.min(position, LAST_GENERATED_BIT))) !== 0;

/** Reads the observations off the frames. Edges and cuts inside glue go to each of the user's sites that reaches it. */
export class Findings {
  /** In a flood: the source functions that a call of an unknown value may make run. */
  readonly escaped = new Set<IRFunction>();
  readonly #effects = new Map<Frame, Effects>();
  readonly #callers = new Map<Frame, CallPoint[]>();
  readonly #pending: [Frame, Effect, EdgeKind][] = [];
  readonly #unanswered = new Set<(site: Site | undefined) => void>();
  readonly #floodedSites = new Map<Site, EdgeKind>();

  constructor(
    private readonly machine: Machine,
    private readonly observations: Observations,
    private readonly watcher: CallWatcher | undefined,
  ) {
    this.#readReached();
    for (const frame of machine.state.frames) this.#readFrame(frame);
    for (const [frame, effect, inner] of this.#pending) {
      for (const point of this.#callers.get(frame) ?? []) this.#add(point, effect, compose(point.kind, frame, inner));
    }
    for (const report of this.#unanswered) report(undefined);
    if (machine.state.flood) this.#spreadFlood();
  }

  #readReached(): void {
    const { observations } = this;
    for (const [fn, { blocks }] of this.machine.state.reached) {
      if (fn.role === 'source') observations.functions.add(fn);
      const { code, callSites } = this.machine.functions.plan(fn);
      for (const block of code.blocks) if (blocks[block.index]) observations.blocks.add(block);
      for (const { block, site } of callSites) if (blocks[block]) observations.callSites.add(site);
    }
  }

  #readFrame(frame: Frame): void {
    for (const cut of frame.cuts) this.#add({ frame, position: cut.position }, this.#cutReport(cut), 'call');
    for (const point of frame.points.values()) {
      const isExplicit = frame.isWritten && (point.kind === 'call' || point.kind === 'construct');
      if (isExplicit && point.callsBuiltin) this.observations.builtinCallSites.add(this.#siteOf(point));
      if (point.callsUnknown) this.#add(point, ESCAPED, point.kind);
      for (const target of point.targets.values()) this.#readTarget(point, target);
      if (point.marks) this.#readMarks(point);
    }
  }

  #readTarget(point: CallPoint, target: Frame): void {
    const { watcher, machine } = this;
    if (target.role === 'source') {
      const fn = machine.functions.of(target);
      this.#add(point, fn, fn.isTopLevel ? 'import' : point.kind);
    } else if (!target.isWritten) {
      const callers = this.#callers.get(target);
      if (callers) callers.push(point);
      else this.#callers.set(target, [point]);
    }
    if (!watcher?.wants(machine.functions.of(target))) return;
    this.#add(
      point,
      this.#owed((site) => watcher.saw(site, machine.functions.of(target), generatedAt(point))),
      'call',
    );
  }

  #readMarks(point: CallPoint): void {
    for (const [name, { token }] of this.machine.state.named) {
      if (!point.marks!.tokens.includes(token)) continue;
      const report = (site: Site | undefined): void =>
        this.watcher?.sawByName(site, name.slice(MARK_PREFIX.length), generatedAt(point));
      this.#add(point, this.#owed(report), 'call');
    }
  }

  #cutReport({ reason, dropped }: FrameCut): Effect {
    return this.#owed((site) => this.observations.cuts.add(site, reason, dropped));
  }

  /** A report that is made without a site if no site answers for it. */
  #owed(report: (site: Site | undefined) => void): Effect {
    this.#unanswered.add(report);
    return report;
  }

  #siteOf({ frame, position }: Pick<CallPoint, 'frame' | 'position'>): Site {
    return this.machine.functions.siteAt(frame, position);
  }

  #add(place: Pick<CallPoint, 'frame' | 'position'>, effect: Effect, way: EdgeKind): void {
    const { frame } = place;
    const kind = typeof effect === 'function' ? 'call' : way;
    if (frame.isWritten) return this.#answer(this.#siteOf(place), effect, kind);
    let effects = this.#effects.get(frame);
    if (!effects) this.#effects.set(frame, (effects = new Map<Effect, Set<EdgeKind>>()));
    let kinds = effects.get(effect);
    if (!kinds) effects.set(effect, (kinds = new Set()));
    if (kinds.has(kind)) return;
    kinds.add(kind);
    this.#pending.push([frame, effect, kind]);
  }

  #answer(site: Site, effect: Effect, kind: EdgeKind): void {
    if (typeof effect === 'function') {
      this.#unanswered.delete(effect);
      effect(site);
    } else if (effect !== ESCAPED) this.observations.addEdge(site, effect, kind);
    else if (kind === 'call' || kind === 'construct') this.#floodedSites.set(site, kind);
  }

  /** Thousands of sites have the same callees, so they get the same map. */
  #spreadFlood(): void {
    const { machine, escaped } = this;
    for (const frame of machine.state.frames) {
      if (!frame.callee.hasEscaped) continue;
      if (frame.role === 'source') escaped.add(machine.functions.of(frame));
      for (const effect of this.#effects.get(frame)?.keys() ?? []) if (typeof effect === 'object') escaped.add(effect);
    }
    const { edges } = this.observations;
    const shared = new Map<EdgeKind, Callees>();
    for (const [site, kind] of this.#floodedSites) {
      let callees = shared.get(kind);
      if (!callees) {
        shared.set(kind, (callees = new Map<IRFunction, EdgeKind>()));
        for (const fn of escaped) callees.set(fn, fn.isTopLevel ? 'import' : kind);
      }
      const others = [...(edges.get(site) ?? [])].filter(([fn]) => !escaped.has(fn));
      if (others.length > 0) callees = new Map(callees);
      for (const [fn, way] of others) keepFirstKind(callees, fn, way);
      edges.set(site, callees);
    }
  }
}
