import type { BinaryOperator, UnaryOperator } from '../../frontend/ir/instructions.ts';
import { UNDEFINED, type Values } from '../constraints/values.ts';
import { Signal } from '../solver/signal.ts';
import type { Node, Solver } from '../solver/solver.ts';

/** A condition that has this truthiness only after `wait` has called back. */
interface Guard {
  readonly truthy: boolean;
  wait(action: () => void): void;
}

/**
 * What little the field-based analysis knows of conditions. Most of a model is there for rare cases, such as proxies and
 * subclasses of Array, and cloning those parts for every site would cost more than all the user's code.
 */
export class Conditions {
  /** The `undefined` that a model spells out. No other primitive but a constant string has a token. */
  readonly modelUndefined: Node;
  /** The name of some class that is not a proxy's. By name, the traps would be any function called `get` or `has`. */
  readonly ordinaryClass: Node;
  readonly #guards = new Map<Node, Guard>();
  readonly #slotsInUse = new Map<string, Signal>();

  constructor(
    private readonly solver: Solver,
    private readonly values: Values,
  ) {
    this.modelUndefined = values.newConstant(undefined, [UNDEFINED]);
    this.ordinaryClass = solver.fixed();
  }

  when(condition: Node, truthy: boolean, action: () => void): void {
    const constant = this.values.known(condition);
    const guard = this.#guards.get(condition);
    if (guard?.truthy === truthy) guard.wait(action);
    else if (!constant || !!constant.value === truthy) action();
  }

  /** Raised once some object has the slot. */
  slotInUse(name: string): Signal {
    let signal = this.#slotsInUse.get(name);
    if (!signal) this.#slotsInUse.set(name, (signal = new Signal()));
    return signal;
  }

  hasSlot(base: Node, name: string): Node {
    if (this.values.known(base)) return this.values.constant(false);
    return this.#guarded({ truthy: true, wait: (action) => this.slotInUse(name).when(action) });
  }

  unary(operator: UnaryOperator, source: Node): Node {
    const { values } = this;
    const constant = values.known(source);
    const guard = this.#guards.get(source);
    if (operator === 'coerceThis') return constant ? values.nothing : source;
    if (operator === '!' && constant) return values.constant(!constant.value);
    if (operator === '!' && guard) return this.#guarded({ ...guard, truthy: !guard.truthy });
    if (operator === 'typeof' && constant) return values.constant(typeof constant.value);
    if (operator === 'typeof' && values.knownEntity(source)?.code) return values.constant('function');
    return values.nothing;
  }

  binary(operator: BinaryOperator, left: Node, right: Node): Node {
    const { values } = this;
    const [first, second] = [values.known(left), values.known(right)];
    if (operator === '+' && typeof first?.value === 'string' && typeof second?.value === 'string') {
      return values.constant(first.value + second.value);
    }
    if (operator !== '===' && operator !== '!==') return values.nothing;
    const ifEqual = operator === '===';
    if (first && second) return values.constant((first.value === second.value) === ifEqual);
    const [constant, other] = second ? [second, left] : [first, right];
    if (!constant) return values.nothing;
    const isProxyTest = other === this.ordinaryClass && String(constant.value).endsWith('Proxy');
    if (isProxyTest || values.knownEntity(other)) return values.constant(!ifEqual);
    if (right !== this.modelUndefined || left.mode === 'fixed') return values.nothing;
    return this.#guarded({ truthy: !ifEqual, wait: (action) => this.#whenDefined(left, action) });
  }

  /** A node is taken to be undefined if that is all it holds. One that stays empty is not known. */
  #whenDefined(node: Node, action: () => void): void {
    const { solver } = this;
    const defined = new Signal();
    defined.when(action);
    solver.when(
      node,
      (token) => token !== UNDEFINED,
      () => defined.raise(),
    );
    solver.ifEmptyAtRest(node, () => defined.raise());
  }

  #guarded(guard: Guard): Node {
    const node = this.solver.fixed();
    this.#guards.set(node, guard);
    return node;
  }
}
