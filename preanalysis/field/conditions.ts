import type { BinaryOperator, Test, TypeofName, UnaryOperator } from '../../frontend/ir/instructions.ts';
import type { ObjectTemplate } from '../../models/templates.ts';
import type { Node, Region } from '../solver/solver.ts';
import { Family, familyOf, type Token } from '../solver/tokens.ts';
import type { Analysis } from './analysis.ts';
import { NUMBER } from './values.ts';

/** A condition that has this truthiness only after `wait` has called back. */
class Guard {
  constructor(
    readonly truthy: boolean,
    readonly wait: (action: () => void) => void,
  ) {}
}

class TypeOf {
  constructor(readonly operand: Node) {}
}

/** What is left of a node in the branch of a test. */
class Narrowed {
  constructor(readonly whole: Node) {}
}

const typeOfBuiltin = ({ code, class: name }: ObjectTemplate): TypeofName =>
  code ? 'function' : name === 'Symbol' ? 'symbol' : 'object';

/** Longer text is no key and no path. */
const MAX_TEXT_LENGTH = 200;

/**
 * What the analysis knows of operators and conditions. Most of a model is there for rare cases, and its constraints are
 * added only once a value comes that needs them.
 */
export class Conditions {
  /** The name of some class that is not a proxy's. */
  readonly ordinaryClass: Node;

  constructor(private readonly analysis: Analysis) {
    this.ordinaryClass = analysis.solver.fixed();
  }

  when(condition: Node, truthy: boolean, action: () => void): void {
    const constant = this.analysis.values.known(condition);
    const guard = condition.meaning;
    // The fallback for a built-in that is always there never runs.
    if (!truthy && this.analysis.builtins.standardIn(condition)) return;
    if (guard instanceof Guard && guard.truthy === truthy) guard.wait(action);
    else if (!constant || !!constant.value === truthy) action();
  }

  guarded(truthy: boolean, wait: (action: () => void) => void): Node {
    return this.#meaning(this.analysis.solver.fixed(), new Guard(truthy, wait));
  }

  /** A condition that is `truthy` only if the node gets a token that passes the test. */
  holds(node: Node, test: (token: Token) => boolean, truthy: boolean): Node {
    return this.guarded(truthy, (action) => this.analysis.solver.when(node, test, action));
  }

  narrow(node: Node, test: Test, holds: boolean, region: Region): Node {
    const { solver } = this.analysis;
    if (node.isFixed && (node.meaning || node.items.length === 0)) return node;
    const whole = new Narrowed(this.unnarrowed(node));
    if (test.kind === 'typeof') {
      const kept = solver.filter(node, (token) => this.#mayBe(token, test.type, holds), region);
      return kept === node ? node : this.#meaning(kept, whole);
    }
    if (holds === (test.kind === 'truthy')) return node;
    const tokens = test.kind === 'equals' ? this.analysis.values.constant(test.value).items : [];
    return this.#meaning(solver.fixed(...tokens), whole);
  }

  unnarrowed(node: Node): Node {
    return node.meaning instanceof Narrowed ? node.meaning.whole : node;
  }

  unary(operator: UnaryOperator, source: Node, inModel: boolean): Node {
    const { solver, values } = this.analysis;
    const constant = values.known(source);
    const guard = source.meaning;
    const standard = this.analysis.builtins.standardIn(source);
    switch (operator) {
      case 'coerceThis':
        return constant && (constant.value ?? undefined) === undefined ? values.builtinNode('globalThis') : source;
      case '!':
        if (constant || standard) return values.constant(!standard && !constant!.value);
        return guard instanceof Guard ? this.guarded(!guard.truthy, guard.wait) : values.nothing;
      case 'typeof':
        if (constant) return values.constant(typeof constant.value);
        if (standard) return values.constant(typeOfBuiltin(standard));
        if (values.knownEntity(source)?.code && inModel) return values.constant('function');
        return inModel ? this.#meaning(solver.fixed(), new TypeOf(source)) : values.anyString;
      default:
        return values.anyNumber;
    }
  }

  binary(operator: BinaryOperator, left: Node, right: Node): Node {
    const { values } = this.analysis;
    if (operator === '+') return this.#sum(left, right);
    const areTexts = [left, right].every((side) => typeof values.known(side)?.value === 'string');
    if (/^[=!]==$/.test(operator) || (areTexts && /^[=!]=$/.test(operator)))
      return this.#equality(left, right, operator[0] === '=');
    return /^([=!<>]=?|in|instanceof)$/.test(operator) ? values.nothing : values.anyNumber;
  }

  #sum(left: Node, right: Node): Node {
    const { values } = this.analysis;
    const [first, second] = [values.known(left)?.value, values.known(right)?.value];
    if (typeof first === 'string' && typeof second === 'string' && first.length + second.length < MAX_TEXT_LENGTH)
      return values.constant(first + second);
    if (typeof first === 'number' || typeof second === 'number')
      return left === values.anyString ? left : values.anyNumber;
    if (left === values.anyNumber && right === values.anyNumber) return left;
    return typeof first === 'string' || typeof second === 'string' || left === values.anyString
      ? values.anyString
      : values.anyPrimitive;
  }

  #equality(left: Node, right: Node, ifEqual: boolean): Node {
    const { values } = this.analysis;
    const [first, second] = [values.known(left), values.known(right)];
    if (first && second) return values.constant((first.value === second.value) === ifEqual);
    const [constant, other] = second ? [second, left] : [first, right];
    if (!constant) return values.nothing;
    if (this.analysis.builtins.standardIn(other)) return values.constant(!ifEqual);
    if (other.meaning instanceof TypeOf && constant.value === 'function')
      return this.holds(
        other.meaning.operand,
        (token) => values.isCallable(token) || familyOf(token) === Family.selections,
        ifEqual,
      );
    const isProxyTest = other === this.ordinaryClass && String(constant.value).endsWith('Proxy');
    return isProxyTest ? values.constant(!ifEqual) : values.nothing;
  }

  #mayBe(token: Token, type: TypeofName, holds: boolean): boolean {
    const { values } = this.analysis;
    const entity = values.entity(token);
    // These stand for values of any type.
    if (
      entity?.template?.name === 'unknownObject' ||
      entity?.className === 'Proxy' ||
      entity?.className === 'Selection'
    )
      return true;
    if (!entity)
      return (type === (token === NUMBER ? 'number' : 'string')) === holds || (token === NUMBER && type === 'bigint');
    const actual = entity.className === 'Symbol' ? 'symbol' : values.isCallable(token) ? 'function' : 'object';
    return (actual === type) === holds;
  }

  #meaning(node: Node, meaning: object): Node {
    node.meaning = meaning;
    return node;
  }
}
