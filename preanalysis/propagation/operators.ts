import type { BinaryOperator, Test, TypeofName, UnaryOperator } from '../../frontend/ir/instructions.ts';
import type { Place } from '../constraints/calls.ts';
import { ANY_BIGINT, ANY_NUMBER, ANY_STRING, FALSE, NULL, NUMERIC_STRING, POOL, TRUE } from '../constraints/values.ts';
import type { Node, Token } from '../solver/solver.ts';
import { isNullish } from './conversions.ts';
import type { Propagation } from './propagation.ts';

export const TRUTHY: Test = { kind: 'truthy' };
const NULLISH: Test = { kind: 'nullish' };

/** Operators and tests on tokens. Numbers are never told apart, and strings only while they are constants. */
export class Operators {
  constructor(private readonly analysis: Propagation) {}

  /** Whether the test may give `outcome` for a value of this token. */
  may(token: Token, test: Test, outcome: boolean): boolean {
    const { values } = this.analysis;
    switch (test.kind) {
      case 'truthy':
        if (token === ANY_NUMBER || token === ANY_STRING || token === ANY_BIGINT) return true;
        return outcome !== (isNullish(token) || token === FALSE || values.text(token) === '');
      case 'nullish':
        return outcome === isNullish(token);
      case 'typeof':
        return this.#typesOf(token).some((type) => outcome === (type === test.type));
      case 'equals':
        if (token === ANY_STRING || token === NUMERIC_STRING) return !outcome || typeof test.value === 'string';
        if (token === ANY_NUMBER || token === ANY_BIGINT) return !outcome || token === values.tokenOf(test.value);
        return outcome === (token === values.tokenOf(test.value));
    }
  }

  /** The booleans that a question may give for the tokens of the node. */
  answers(node: Node, may: (token: Token, outcome: boolean) => boolean): Node {
    const { solver } = this.analysis;
    const result = solver.node();
    solver.forEach(node, (token) => {
      if (may(token, true)) solver.add(result, TRUE);
      if (may(token, false)) solver.add(result, FALSE);
    });
    return result;
  }

  unary(operator: UnaryOperator, source: Node, place: Place): Node {
    const { solver, values, conversions } = this.analysis;
    switch (operator) {
      case '!':
        return this.answers(source, (token, outcome) => this.may(token, TRUTHY, !outcome));
      case 'typeof': {
        const result = solver.node();
        solver.forEach(source, (token) => {
          for (const type of this.#typesOf(token)) solver.add(result, values.string(type));
        });
        return result;
      }
      case 'coerceThis':
        return conversions.toObject(source, values.builtin('globalThis')?.token);
      default:
        return this.#numeric(conversions.toPrimitive(source, place));
    }
  }

  binary(operator: BinaryOperator, left: Node, right: Node, place: Place): Node {
    const { solver, values, conversions, access, calls } = this.analysis;
    switch (operator) {
      case '===':
      case '!==':
        return this.#strictEquality(left, right, operator === '===');
      case '==':
      case '!=':
        return this.#looseEquality(left, right, operator === '==', place);
      case 'in':
        access.has(right, left, place);
        return values.any('boolean');
      case 'instanceof':
        calls.call(access.get(right, values.builtinNode('Symbol.hasInstance'), place), right, [left], place);
        return values.any('boolean');
      case '+':
        return this.#add(conversions.toPrimitive(left, place), conversions.toPrimitive(right, place));
      case '<':
      case '<=':
      case '>':
      case '>=':
        conversions.toPrimitive(solver.union([left, right]), place);
        return values.any('boolean');
      default:
        return this.#numeric(conversions.toPrimitive(solver.union([left, right]), place));
    }
  }

  #typesOf(token: Token): readonly TypeofName[] {
    const { values, conversions } = this.analysis;
    if (token === POOL) return ['object', 'function'];
    if (isNullish(token)) return [token === NULL ? 'object' : 'undefined'];
    const wrapper = conversions.wrapperName(token);
    if (wrapper) return [wrapper.toLowerCase() as TypeofName];
    const entity = values.entity(token);
    return [entity?.code || entity?.className.startsWith('Function') ? 'function' : 'object'];
  }

  #numeric(primitives: Node): Node {
    return this.analysis.conversions.map(primitives, (token) => (token === ANY_BIGINT ? token : ANY_NUMBER));
  }

  /** A string if either side is one; a number if neither is. */
  #add(left: Node, right: Node): Node {
    const { solver, values } = this.analysis;
    const [first, second] = [values.known(left)?.value, values.known(right)?.value];
    if (typeof first === 'string' && typeof second === 'string') return values.constant(first + second);
    const result = solver.node();
    const isString = (token: Token): boolean => values.isString(token);
    const isOther = (token: Token): boolean => !values.isString(token);
    for (const side of [left, right]) solver.when(side, isString, () => solver.add(result, ANY_STRING));
    solver.when(right, isOther, () =>
      solver.forEach(left, (token) => {
        if (isOther(token)) solver.add(result, token === ANY_BIGINT ? token : ANY_NUMBER);
      }),
    );
    return result;
  }

  #strictEquality(left: Node, right: Node, equal: boolean): Node {
    const { values } = this.analysis;
    const [subject, constant] = values.known(right) ? [left, values.known(right)] : [right, values.known(left)];
    if (!constant) return values.any('boolean');
    const test: Test = { kind: 'equals', value: constant.value };
    return this.answers(subject, (token, outcome) => this.may(token, test, outcome === equal));
  }

  /** An object is converted only when it is compared with a primitive other than undefined and null. */
  #looseEquality(left: Node, right: Node, equal: boolean, place: Place): Node {
    const { solver, values, conversions } = this.analysis;
    const forcesConversion = (token: Token): boolean => !isNullish(token) && !values.isObject(token);
    const sides = [
      [left, right],
      [right, left],
    ];
    for (const [subject, other] of sides) {
      if (other === values.constant(null) || other === values.undefined) {
        return this.answers(subject, (token, outcome) => this.may(token, NULLISH, outcome === equal));
      }
    }
    for (const [subject, other] of sides) {
      solver.when(other, forcesConversion, () => conversions.toPrimitive(subject, place));
    }
    return values.any('boolean');
  }
}
