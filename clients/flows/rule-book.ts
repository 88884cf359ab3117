import type { Label } from '../../baseline/domains/labels.ts';
import { NO_KEY } from '../../baseline/domains/properties.ts';
import type { Value } from '../../baseline/domains/values.ts';
import type { Heap } from '../../baseline/heap/heap.ts';
import type { Activation } from '../../baseline/monitors/dependences/activations.ts';
import type { AccessKey } from '../../baseline/monitors/dependences/memory.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import { functionName } from '../call-graph.ts';
import type {
  ApiRule,
  CarrierRule,
  FlowRules,
  Names,
  OwnAddressRule,
  RuleIn,
  SanitizerRule,
  SinkRule,
  SourceRule,
  StoreRule,
} from './rule-types.ts';

/** Whether the text fits a pattern in which `*` stands for anything. */
export function fits(pattern: string, text: string): boolean {
  if (!pattern.includes('*')) return pattern === text;
  const parts = pattern.split('*');
  const last = parts.pop()!;
  let position = 0;
  for (const [index, part] of parts.entries()) {
    const found = text.indexOf(part, position);
    if (found < 0 || (index === 0 && found > 0)) return false;
    position = found + part.length;
  }
  return text.length - position >= last.length && text.endsWith(last);
}

export const isAmong = (patterns: Names | undefined, text: string): boolean =>
  typeof patterns === 'string' ? fits(patterns, text) : !!patterns?.some((pattern) => fits(pattern, text));

/** The first of the patterns, or of the key's own names, that the key may be. */
export function nameAmong(patterns: Names | undefined, key: AccessKey): string | undefined {
  if (typeof key === 'string') return isAmong(patterns, key) ? key : undefined;
  const { strings } = key;
  const known = strings?.constants.find((text) => isAmong(patterns, text));
  return known ?? (strings?.pattern && [patterns ?? []].flat().find((each) => each.includes('*') || strings.has(each)));
}

/** The rules that are about one function. */
export interface CallRules {
  readonly name: string;
  readonly sources: SourceRule[];
  readonly sinks: SinkRule[];
  readonly sanitizers: SanitizerRule[];
  readonly carriers: CarrierRule[];
  readonly apis: ApiRule[];
  readonly puts: StoreRule[];
  readonly gets: StoreRule[];
  readonly isDecoder: boolean;
  readonly isLookup: boolean;
}

/** The rules that are about the properties of one built-in object. */
export interface ObjectRules {
  readonly name: string;
  readonly sources: SourceRule[];
  readonly sinks: SinkRule[];
  readonly carriers: CarrierRule[];
  readonly stores: StoreRule[];
  readonly ownAddresses: OwnAddressRule[];
}

/** Finds the rules that apply to a function or an object. */
export class RuleBook {
  readonly #byCallee = new Map<string | IRFunction, CallRules>();
  readonly #byObject = new Map<Label, ObjectRules | undefined>();
  readonly #namesFunctions: boolean;

  constructor(private readonly sets: readonly FlowRules[]) {
    const rules = [...this.all('sources'), ...this.all('sinks'), ...this.all('sanitizers')];
    this.#namesFunctions = rules.some((rule) => rule.function !== undefined);
  }

  all<Section extends keyof RuleIn>(section: Section): RuleIn[Section][] {
    return this.sets.flatMap((set) => (set[section] ?? []) as readonly RuleIn[Section][]);
  }

  forActivation({ fn, name }: Activation): CallRules | undefined {
    if (name !== undefined) return this.forBuiltin(name);
    if (fn.role !== 'source' || !this.#namesFunctions) return undefined;
    if (!this.#byCallee.has(fn)) {
      const own = [functionName(fn), fn.name];
      const spellings = [...own, ...own.map((each) => `${fn.site.file.name}#${each}`)];
      const applies = (rule: { function?: Names }): boolean => spellings.some((each) => isAmong(rule.function, each));
      this.#byCallee.set(fn, { ...this.#callRules('', applies), name: own[0] });
    }
    return this.#byCallee.get(fn);
  }

  forBuiltin(name: string): CallRules {
    if (!this.#byCallee.has(name))
      this.#byCallee.set(
        name,
        this.#callRules(name, ({ call }) => isAmong(call, name)),
      );
    return this.#byCallee.get(name)!;
  }

  /** Those of each built-in among the objects, and among what the program's own objects inherit from. */
  forObjects({ objects }: Value, heap: Heap): ObjectRules[] {
    const found: ObjectRules[] = [];
    let chain: Set<Label> | undefined;
    const visit = (label: Label): void => {
      const rules = label.initial && this.forObject(label);
      if (rules) found.push(rules);
      if (label.initial || label.traits.isLiteral || label.traits.class !== 'Object') return;
      for (const prototype of heap.inspect(label, NO_KEY).prototype.objects) (chain ??= new Set()).add(prototype);
    };
    objects.forEach(visit);
    for (const label of chain ?? []) visit(label);
    return found;
  }

  forObject(label: Label): ObjectRules | undefined {
    if (this.#byObject.has(label)) return this.#byObject.get(label);
    const { name = '' } = label.traits;
    const applies = ({ object }: { object?: Names }): boolean => isAmong(object, name);
    const rules = {
      sources: this.all('sources').filter(applies),
      sinks: this.all('sinks').filter(applies),
      carriers: this.all('carriers').filter(applies),
      stores: this.all('stores').filter(applies),
      ownAddresses: this.all('ownAddresses').filter(applies),
    };
    this.#byObject.set(label, Object.values(rules).flat().length > 0 ? { ...rules, name } : undefined);
    return this.#byObject.get(label);
  }

  /** `builtin` is empty for a function of the program's. */
  #callRules(builtin: string, applies: (rule: { call?: Names; function?: Names }) => boolean): CallRules {
    const isNamed = (patterns: Names | undefined): boolean => builtin !== '' && isAmong(patterns, builtin);
    return {
      name: builtin,
      sources: this.all('sources').filter(applies),
      sinks: this.all('sinks').filter(applies),
      sanitizers: this.all('sanitizers').filter(applies),
      carriers: this.all('carriers').filter(applies),
      apis: this.all('apis').filter(applies),
      puts: this.all('stores').filter(({ put }) => isNamed(put)),
      gets: this.all('stores').filter(({ get }) => isNamed(get)),
      isDecoder: isNamed(this.all('decoders')),
      isLookup: isNamed(this.all('lookups')),
    };
  }
}
