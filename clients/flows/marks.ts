import { Arguments } from '../../baseline/domains/arguments.ts';
import type { Label } from '../../baseline/domains/labels.ts';
import { Value } from '../../baseline/domains/values.ts';
import type { Activation } from '../../baseline/monitors/dependences/activations.ts';
import type { DependenceListener } from '../../baseline/monitors/dependences/listener.ts';
import type { AccessKey } from '../../baseline/monitors/dependences/memory.ts';
import { isHostData, kinOf, type Node } from '../../baseline/monitors/dependences/nodes.ts';
import { DependenceRecorder } from '../../baseline/monitors/dependences/recorder.ts';
import type { Entry } from '../../baseline/semantics/frame.ts';
import { Lookup } from '../../baseline/semantics/lookup.ts';
import type { Machine } from '../../baseline/semantics/machine.ts';
import type { Host } from '../../frontend/program.ts';
import { isAmong, nameAmong, RuleBook, type CallRules } from './rule-book.ts';
import type {
  CarrierRule,
  FlowRules,
  OwnAddressRule,
  SanitizerRule,
  Selector,
  SinkRule,
  StoreRule,
} from './rule-types.ts';
import { Store } from './stores.ts';

export interface Named {
  readonly kind: string;
  readonly name: string;
}

/** One call or write that a rule is about, in one context. */
export interface Use {
  /** Depends on all that the operation is given. */
  readonly node: Node;
  /** Has an operand for each of the rule's addresses, in order. */
  readonly address: Node | undefined;
}

export interface Sink extends Use, Named {
  readonly rule: SinkRule;
  /** Only if the rule asks how it was made. */
  readonly receiver: Node | undefined;
}

/** Puts what it is given into a host object. */
export interface Carrier extends Use {
  /** The receiver, or the call that makes the object. */
  readonly holder: Node | Activation;
}

type Operands = Pick<Entry, 'receiver' | 'args'>;

const operandsOf = (receiver: Value, value: Value): Operands => ({ receiver, args: new Arguments([value]) });

/** `Location#` and `{tabs.Tab}` are `Location` and `tabs.Tab` to a reader. */
const readable = (name: string): string =>
  name
    .replace(/^globalThis\./, '')
    .replace(/^globalThis$/, 'window')
    .replace(/\.prototype\b|[#{}]/g, '')
    .replace(/^AnyElement/, 'Element');

/** A property of the host's data is part of the whole, and so depends on what that does. */
function select(selector: Selector, { receiver, args }: Operands, { heap }: Machine): Value {
  const [first, ...path] = String(selector).split('.');
  let value = first === 'this' ? receiver : args.at(Number(first));
  for (const key of path) {
    const { found, missing } = new Lookup(heap).searchKey(value.objects, key);
    const part = missing || value.mayBePrimitive ? found.value.join(Value.UNDEFINED) : found.value;
    value = value.objects.some(isHostData) ? part.join(part.withProvenance(value.provenance)) : part;
  }
  return value;
}

/** Marks the nodes that the rules are about, while the graph is being built. */
export class Marks implements DependenceListener {
  readonly recorder = new DependenceRecorder(false, this);
  readonly sources = new Map<Node, Named>();
  readonly sinks = new Map<Node, Sink>();
  readonly carriers = new Map<Node, Carrier>();
  readonly apis = new Map<Node, Named>();
  readonly sanitizers = new Map<Node, readonly SanitizerRule[]>();
  readonly ownAddresses = new Map<Node, OwnAddressRule['part']>();
  readonly decoders = new Set<Node>();
  readonly #stores = new Map<StoreRule, Store>();
  /** The program's own objects that have come out of a source, by allocation site. What is read from them has too. */
  readonly #sourceOfObjects = new Map<object, Node>();
  #book: RuleBook | undefined;

  constructor(private readonly rulesFor: (host: Host) => readonly FlowRules[]) {}

  bookFor(host: Host): RuleBook {
    return (this.#book ??= new RuleBook(this.rulesFor(host)));
  }

  called(callee: Activation, entry: Entry, machine: Machine): void {
    const rules = this.bookFor(machine.program.host).forActivation(callee);
    if (!rules) return;
    const { name } = rules;
    callee.isLookup = rules.isLookup;
    this.#markResult(callee, entry, rules);
    for (const rule of rules.sinks) this.#markSink(rule, name, entry, machine);
    for (const rule of rules.apis) this.apis.set(this.#node(rule, machine), { kind: rule.kind, name: readable(name) });
    for (const rule of rules.carriers)
      this.#markCarrier(rule, entry, entry.newTarget.objects.length > 0 && callee, machine);
    for (const rule of rules.puts) {
      const key = rule.value === undefined ? entry.args.at(0) : Value.STRING;
      this.#store(rule).put(key, this.#use(rule, [rule.value ?? 1], entry, machine).node);
    }
    for (const rule of rules.gets) this.#store(rule).get(entry.args.at(0), callee.result);
  }

  loaded(name: string, text: Value, machine: Machine): void {
    for (const rule of this.bookFor(machine.program.host).forBuiltin(name).sinks)
      this.#markSink(rule, name, operandsOf(Value.UNDEFINED, text), machine);
  }

  returned({ result }: Activation, value: Value): void {
    if (this.sources.has(result)) this.#markObjects(value, result);
  }

  read(base: Value, key: AccessKey, result: Value, node: Node, machine: Machine): void {
    for (const label of this.#sourceOfObjects.size > 0 ? base.objects : []) {
      const source = this.#sourceOfObjects.get(kinOf(label));
      if (!source) continue;
      node.dependOn(source, 'weak');
      this.#markObjects(result, source);
    }
    for (const { name, sources, stores, ownAddresses } of this.bookFor(machine.program.host).forObjects(
      base,
      machine.heap,
    )) {
      for (const rule of stores) if (!rule.read || nameAmong(rule.read, key)) this.#store(rule).get(key, node);
      for (const { read, part } of ownAddresses)
        if (typeof key === 'string' && isAmong(read, key) && base.objects.length === 1)
          this.ownAddresses.set(node, part);
      for (const { kind, read } of sources) {
        const property = nameAmong(read, key);
        if (property !== undefined) this.#markSource(node, kind, `${readable(name)}.${property}`, machine);
      }
    }
  }

  wrote(base: Value, key: AccessKey, value: Value, machine: Machine): void {
    for (const { name, sinks, carriers, stores } of this.bookFor(machine.program.host).forObjects(base, machine.heap)) {
      const operands = operandsOf(base, value);
      for (const rule of stores)
        if (!rule.read) this.#store(rule).put(key, this.#use(rule, [0], operands, machine).node);
      for (const rule of carriers) if (nameAmong(rule.write, key)) this.#markCarrier(rule, operands, false, machine);
      for (const rule of sinks) {
        const property = nameAmong(rule.write, key);
        if (property !== undefined) this.#markSink(rule, `${readable(name)}.${property}`, operands, machine);
      }
    }
  }

  gathered(label: Label, node: Node, machine: Machine): void {
    const rules = this.bookFor(machine.program.host).forObject(label);
    for (const { kind, whole } of rules?.sources ?? [])
      if (whole) this.#markSource(node, kind, readable(rules!.name), machine);
  }

  #markObjects({ objects }: Value, source: Node): void {
    for (const label of objects)
      if (!label.initial && !label.isCallable) this.#sourceOfObjects.set(kinOf(label), source);
  }

  /** A source is a node of its own, since one step may read several. */
  #markSource(reader: Node, kind: string, name: string, machine: Machine): void {
    const source = this.#node(`source ${kind}`, machine);
    if (!this.sources.has(source)) this.sources.set(source, { kind, name });
    reader.dependOn(source, 'strong');
  }

  #markResult(callee: Activation, { args }: Entry, { name, sources, sanitizers, isDecoder }: CallRules): void {
    for (const { kind, parameter } of sources) {
      const node =
        parameter !== undefined ? callee.parameter(parameter) : callee.isModel ? callee.material : callee.result;
      this.sources.set(node, { kind, name: callee.isModel ? readable(name) : name });
      if (parameter !== undefined) this.#markObjects(args.at(parameter), node);
    }
    if (sanitizers.length > 0) this.sanitizers.set(callee.result, sanitizers);
    if (sanitizers.length > 0 && callee.isModel) this.sanitizers.set(callee.material, sanitizers);
    if (isDecoder) this.decoders.add(callee.result);
  }

  #markSink(rule: SinkRule, name: string, operands: Operands, machine: Machine): void {
    const { kind, key, when } = rule;
    if (key !== undefined && nameAmong(key, operands.args.at(0)) === undefined) return;
    if (when === 'text' && !(rule.arguments ?? [0]).some((each) => select(each, operands, machine).strings)) return;
    const address = rule.address ?? (when === 'any-address' ? (rule.arguments ?? [0]) : undefined);
    const use = this.#use(rule, rule.arguments, operands, machine, address, name);
    const receiver = rule.madeWith === undefined ? undefined : this.#receiver(operands, machine);
    this.sinks.set(use.node, { ...use, kind, name: readable(name), rule, receiver });
  }

  #markCarrier(rule: CarrierRule, operands: Operands, maker: Activation | false, machine: Machine): void {
    const use = this.#use(rule, rule.arguments, operands, machine, rule.address);
    this.carriers.set(use.node, { ...use, holder: maker || this.#receiver(operands, machine) });
  }

  #receiver({ receiver }: Operands, machine: Machine): Node {
    return this.#node('receiver', machine).take(0, receiver);
  }

  #use(
    rule: object,
    selectors: readonly Selector[] | undefined,
    operands: Operands,
    machine: Machine,
    addresses?: readonly Selector[],
    name = '',
  ): Use {
    const { partition } = machine.frame;
    const purpose = partition.remember(rule, name, () => ({ data: {}, address: {} }));
    const node = this.#node(purpose.data, machine);
    const values = selectors?.map((each) => select(each, operands, machine)) ?? [
      ...operands.args.leading,
      operands.args.more,
    ];
    values.forEach((value, position) => {
      node.take(2 * position, value);
      this.recorder.gather(node, 2 * position + 1, value, machine);
    });
    const address = addresses && this.#node(purpose.address, machine);
    addresses?.forEach((each, position) => address!.take(position, select(each, operands, machine)));
    return { node, address };
  }

  #node(purpose: unknown, { frame }: Machine): Node {
    return this.recorder.places.node(frame, purpose, 'operation');
  }

  #store(rule: StoreRule): Store {
    if (!this.#stores.has(rule)) this.#stores.set(rule, new Store(this.recorder.nodes));
    return this.#stores.get(rule)!;
  }
}
