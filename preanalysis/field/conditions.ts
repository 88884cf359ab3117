import type { BinaryOperator, UnaryOperator } from '../../frontend/ir/instructions.ts';
import { UNDEFINED, type Values } from '../constraints/values.ts';
import { once, Signal } from '../solver/signal.ts';
import type { Node, Solver, Token } from '../solver/solver.ts';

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
  readonly #typeofOperands = new Map<Node, Node>();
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

  unary(operator: UnaryOperator, source: Node, inModel: boolean): Node {
    const { values } = this;
    const constant = values.known(source);
    const guard = this.#guards.get(source);
    if (operator === 'coerceThis') return constant ? values.nothing : source;
    if (operator === '!' && constant) return values.constant(!constant.value);
    if (operator === '!' && guard) return this.#guarded({ ...guard, truthy: !guard.truthy });
    if (operator === 'typeof' && constant) return values.constant(typeof constant.value);
    if (operator === 'typeof' && values.knownEntity(source)?.code) return values.constant('function');
    if (operator === 'typeof' && inModel) {
      const type = this.solver.fixed();
      this.#typeofOperands.set(type, source);
      return type;
    }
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
    const operand = this.#typeofOperands.get(other);
    if (operand && constant?.value === 'function') {
      return this.holds(operand, (token) => !!values.entity(token)?.code, ifEqual);
    }
    const builtin = values.knownEntity(right);
    if (builtin?.template && left.mode !== 'fixed' && !second) return this.#differs(left, builtin.token, !ifEqual);
    if (builtin?.template && values.knownEntity(left)?.template) return values.constant((left === right) === ifEqual);
    if (!constant) return values.nothing;
    const isProxyTest = other === this.ordinaryClass && String(constant.value).endsWith('Proxy');
    if (isProxyTest || values.knownEntity(other)) return values.constant(!ifEqual);
    if (right !== this.modelUndefined || left.mode === 'fixed') return values.nothing;
    return this.#differs(left, UNDEFINED, !ifEqual);
  }

  /** A condition that is `truthy` only if the node gets a token that passes the test. */
  holds(node: Node, test: (token: Token) => boolean, truthy: boolean): Node {
    return this.#guarded({ truthy, wait: (action) => this.solver.when(node, test, action) });
  }

  /** A node is taken to equal the token if that is all it holds. One that stays empty is not known. */
  #differs(node: Node, token: Token, truthy: boolean): Node {
    const wait = (action: () => void): void => {
      const raise = once(action);
      this.solver.when(node, (other) => other !== token, raise);
      this.solver.ifEmptyAtRest(node, raise);
    };
    return this.#guarded({ truthy, wait });
  }

  #guarded(guard: Guard): Node {
    const node = this.solver.fixed();
    this.#guards.set(node, guard);
    return node;
  }
}
