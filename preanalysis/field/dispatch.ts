import { Stage, type Node } from '../solver/solver.ts';
import { Family, familyOf, isPool, type Token } from '../solver/tokens.ts';
import { NAMESAKES } from '../../configs/thresholds.ts';
import type { Analysis } from './analysis.ts';
import { via } from './attribution.ts';
import type { Call, Place } from './calls.ts';
import type { Key } from './keys.ts';
import { isVoid, sourceOf, type Entity } from './values.ts';

/** An object that is not followed is more likely one of these than one of the program's, if they have the method. */
const COMMON_CLASSES = ['Array', 'String', 'Function', 'Object', 'RegExp', 'Map', 'Set', 'Promise', 'Number'];

export const isCommonName = ({ values }: Analysis, name: string): boolean =>
  COMMON_CLASSES.some((common) => values.builtin(`${common}.prototype`)?.template?.property(name));

/** A pool has one stream or iterator among all its arrays, whose `map` or `push` would be given every flood. */
function isRareNamesake(analysis: Analysis, { kind, text }: Key, method: Token): boolean {
  const name = analysis.values.entity(method)!.template?.name;
  if (name === undefined || kind !== 'name' || COMMON_CLASSES.includes(name.split('.')[0])) return false;
  return isCommonName(analysis, text!);
}

/** What stands for unknown code has every method, and a little of it gets into every flood. */
const isUnknown = ({ template }: Entity): boolean => template?.other !== undefined && !template.singleton;

/** One method call, and the methods that it has found so far. */
class MethodCall {
  /** By method: the node of its receivers. */
  readonly #methods = new Map<Token, Node>();
  /** These get their receivers from the pool that has them. */
  readonly #ofPools = new Set<Token>();
  readonly #callees = { count: 0 };

  constructor(
    private readonly analysis: Analysis,
    private readonly call: Call,
    private readonly accepts: (method: Token) => boolean,
  ) {}

  get isEmpty(): boolean {
    return this.#methods.size + this.#ofPools.size === 0;
  }

  follow(key: Key): void {
    const { solver, values, keys, access, calls, pools, selections } = this.analysis;
    selections.forEach(this.call.receiver, (receiver) => {
      const holder = values.holder(receiver);
      if (!holder || (holder.token !== receiver && key.kind === 'view')) return;
      // Under a key that is not known, a pool has nearly every function there is.
      if (holder.members && (key === keys.everything || key.kind === 'guess')) return;
      const isOfPool = holder.members !== undefined && key.kind !== 'view';
      if (isOfPool) pools.dispatch(holder, key, (method) => calls.sharedReceiver(method));
      selections.forEach(access.lookUp(holder, key), (method) => {
        if (!values.isCallable(method) || !this.accepts(method)) return;
        if (isOfPool && calls.hasSharedReceiver(method)) this.#addOfPool(method);
        else if (isOfPool && isRareNamesake(this.analysis, key, method)) return;
        else if (isUnknown(values.entity(method)!))
          solver.atRest(Stage.gap, () => this.isEmpty && this.#add(method, receiver));
        else this.#add(method, receiver);
      });
    });
  }

  #addOfPool(method: Token): void {
    if (this.#ofPools.has(method)) return;
    this.#ofPools.add(method);
    const { calls, values } = this.analysis;
    calls.admit(method, { ...this.call, receiver: values.nothing, isShared: true }, this.#callees);
  }

  #add(method: Token, token: Token): void {
    const { solver, calls } = this.analysis;
    const { receiver: base, region } = this.call;
    let receiver = this.#methods.get(method);
    if (!receiver) {
      this.#methods.set(method, (receiver = base.isFixed && base.items.length === 1 ? base : solver.node(region)));
      calls.admit(method, { ...this.call, receiver, isDispatched: true }, this.#callees);
    }
    if (receiver !== base) solver.add(receiver, token);
  }
}

const anyMethod = (): boolean => true;

/** Method calls. Each method gets as its receivers only the objects that have it. */
export class Dispatch {
  constructor(private readonly analysis: Analysis) {}

  /** Calls what `call.receiver` has under the key. With `accepts` the method is optional, so none is guessed. */
  invoke(key: Key | Node, call: Call, accepts?: (method: Token) => boolean): void {
    const { solver, access, calls, orphans, functions } = this.analysis;
    if (isVoid(call.receiver)) return;
    const found = new MethodCall(this.analysis, call, accepts ?? anyMethod);
    access.forEachKey(key, (each) => {
      found.follow(each);
      if (accepts || (each.kind !== 'name' && each.kind !== 'symbol')) return;
      solver.atRest(Stage.guess, () => found.isEmpty && found.follow(each.guess));
    });
    if (!call.explicitSite || !('kind' in key) || key.kind !== 'name') return;
    orphans.noteRead(key, call.receiver, (fn, owner) =>
      calls.connect(fn, { ...call, receiver: functions.heirsOf(owner), isDispatched: true }, 0),
    );
    solver.atRest(Stage.lastResort, () => found.isEmpty && this.#invokeByName(key, call));
  }

  /** Runs the program's own methods by which the objects turn into text. Those of a flood would be all there are. */
  convert(method: 'toString' | 'toJSON', value: Node, { frame, region, attribution }: Place): void {
    const { solver, values, keys, calls, orphans, functions } = this.analysis;
    if (isVoid(value)) return;
    const receiver = solver.filter(value, (token) => familyOf(token) === Family.objects && !isPool(token), region);
    const call = {
      frame,
      region,
      attribution: via(attribution, 'implicit'),
      receiver,
      args: { positional: [] },
      result: solver.node(region),
    };
    this.invoke(keys.name(method), call, (token) => !isPool(token) && !values.entity(token)!.template);
    // `JSON.stringify` also converts what lies deep in the value.
    orphans.noteRead(keys.name(method), method === 'toJSON' ? solver.node(region) : value, (fn, owner) =>
      calls.connect(fn, { ...call, receiver: functions.heirsOf(owner) }, 0),
    );
  }

  /** A call that finds no method has lost its receiver, so it calls every function of that name. */
  #invokeByName(key: Key, call: Call): void {
    const { solver, values, calls, names } = this.analysis;
    if (isCommonName(this.analysis, key.text!)) {
      for (const argument of call.args.positional)
        if (sourceOf(values.knownEntity(argument)))
          calls.call(argument, values.nothing, [], { ...call, attribution: { ...call.attribution, kind: 'callback' } });
      return;
    }
    const named = names.anywhere(key);
    solver.forEach(named, (method) => {
      const isFew = named.items.length <= NAMESAKES;
      calls.connect(
        method,
        {
          ...call,
          receiver: values.nothing,
          ...(!isFew && { args: { positional: [] }, result: solver.node(undefined) }),
        },
        Infinity,
      );
    });
  }
}
