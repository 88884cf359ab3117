import type * as ESTree from 'estree';
import {
  TYPEOF_NAMES,
  NONE,
  type Fact,
  type Primitive,
  type Register,
  type Test,
  type TypeofName,
} from '../ir/instructions.ts';
import type { Place } from './builder.ts';
import type { Context } from './context.ts';
import { decidedByBuild } from './defines.ts';
import { lowerExpression, lowerTypeofOperand } from './expressions.ts';
import type { Draft } from './finish.ts';
import { globalConstant } from './variables.ts';

interface FactAbout extends Fact {
  readonly subject: Register;
}

export interface Condition {
  readonly value: Register;
  readonly fact?: FactAbout;
}

/** Where control goes, and the register that receives the value of the condition on the way, if any. */
interface Outcome {
  readonly block: Draft;
  readonly result: Register;
}

const TESTING: ReadonlySet<string> = new Set(['constant', 'unary', 'binary', 'move', 'checkInitialized']);

const TRUTHY: Test = { kind: 'truthy' };
const NULLISH: Test = { kind: 'nullish' };

export const typeofTest = (name: Primitive): Test | undefined =>
  (TYPEOF_NAMES as readonly Primitive[]).includes(name) ? { kind: 'typeof', type: name as TypeofName } : undefined;

/** The value of an expression that is a primitive constant and has no effect. */
export function constantOf(cx: Context, node: ESTree.Node): { value: Primitive } | undefined {
  if (node.type === 'Literal') return 'regex' in node ? undefined : { value: node.value };
  if (node.type === 'Identifier') return globalConstant(cx, node.name);
  if (node.type !== 'UnaryExpression') return undefined;
  const operand = constantOf(cx, node.argument);
  if (!operand) return undefined;
  if (node.operator === 'void') return { value: undefined };
  if (node.operator === '!') return { value: !operand.value };
  return node.operator === '-' && typeof operand.value === 'number' ? { value: -operand.value } : undefined;
}

export const isTypeof = (node: ESTree.Node): node is ESTree.UnaryExpression =>
  node.type === 'UnaryExpression' && node.operator === 'typeof';

export const factAbout = (subject: Register, test: Test | undefined, holds = true): FactAbout | undefined =>
  test && { subject, test, holds };

/** Whether the register holds what the current block has just read from a property or a variable in the heap. */
function isJustRead({ current }: Context, subject: Register): boolean {
  // What stands between a read and its test is only ever the test itself.
  const last = current.instructions.findLast(({ op }) => !TESTING.has(op));
  return (last?.op === 'get' || last?.op === 'load' || last?.op === 'loadGlobal') && last.target === subject;
}

function compareWithConstant(cx: Context, node: ESTree.BinaryExpression): Condition | undefined {
  const { operator, left, right } = node;
  if (operator !== '===' && operator !== '!==' && operator !== '==' && operator !== '!=') return undefined;
  const onRight = constantOf(cx, right);
  const constant = onRight ?? constantOf(cx, left);
  if (!constant) return undefined;
  const operand = (onRight ? left : right) as ESTree.Expression;
  const subject = isTypeof(operand) ? lowerTypeofOperand(cx, operand.argument) : lowerExpression(cx, operand);
  const compared = isTypeof(operand) ? cx.unary('typeof', subject, operand) : subject;
  const value = cx.binary(operator, compared, cx.constant(constant.value, node), node);

  let test: Test | undefined;
  if (isTypeof(operand)) test = typeofTest(constant.value);
  else if (operator.length === 3) test = { kind: 'equals', value: constant.value };
  else if (constant.value === null || constant.value === undefined) test = NULLISH;
  return { value, fact: factAbout(subject, test, operator.startsWith('=')) };
}

function evaluate(cx: Context, node: ESTree.Expression): Condition {
  if (node.type === 'UnaryExpression' && node.operator === '!') {
    const { value, fact } = evaluate(cx, node.argument);
    return { value: cx.unary('!', value, node), fact: fact && { ...fact, holds: !fact.holds } };
  }
  const comparison = node.type === 'BinaryExpression' ? compareWithConstant(cx, node) : undefined;
  if (comparison) return comparison;
  const value = lowerExpression(cx, node);
  return { value, fact: factAbout(value, TRUTHY) };
}

function branchTo(cx: Context, { value, fact }: Condition, then: Outcome, otherwise: Outcome, at: Place): void {
  const isKept = fact !== undefined && cx.isVariable(fact.subject);
  const aboutRead =
    fact && !isKept && isJustRead(cx, fact.subject) ? { test: fact.test, holds: fact.holds } : undefined;
  const narrows = fact !== undefined && fact.subject !== NONE && (isKept || fact.test === NULLISH);
  const edge = ({ block, result }: Outcome, taken: boolean): Draft => {
    if (!narrows && result === NONE) return block;
    const start = cx.newBlock();
    cx.start(start);
    if (narrows) cx.assume(fact.subject, fact.test, fact.holds === taken, at);
    if (result !== NONE) {
      cx.copyInto(result, value, at);
      cx.assume(result, TRUTHY, taken, at);
    }
    cx.jump(block);
    return start;
  };
  const source = cx.current;
  const [onTrue, onFalse] = [edge(then, true), edge(otherwise, false)];
  cx.current = source;
  cx.branch(value, onTrue, onFalse, aboutRead);
}

const plain = (block: Draft): Outcome => ({ block, result: NONE });

export function branchOn(cx: Context, condition: Condition, then: Draft, otherwise: Draft, at: Place): void {
  branchTo(cx, condition, plain(then), plain(otherwise), at);
}

/** Goes to `nullish` if the value is, and otherwise goes on with that knowledge. */
export function exitIfNullish(cx: Context, value: Register, nullish: Draft, at: Place): void {
  const present = cx.newBlock();
  branchOn(
    cx,
    { value: cx.isNullish(value, at), fact: { subject: value, test: NULLISH, holds: true } },
    nullish,
    present,
    at,
  );
  cx.start(present);
}

function decide(cx: Context, node: ESTree.Expression, then: Outcome, otherwise: Outcome): void {
  const decided = decidedByBuild(cx, node);
  if (decided) {
    const { block, result } = decided.value ? then : otherwise;
    if (result !== NONE) cx.move(result, cx.constant(decided.value, node), node);
    return cx.jump(block);
  }
  const wantsValue = then.result !== NONE || otherwise.result !== NONE;
  const constant = wantsValue ? undefined : constantOf(cx, node);
  if (constant) return cx.jump(constant.value ? then.block : otherwise.block);
  if (node.type === 'UnaryExpression' && node.operator === '!' && !wantsValue) {
    return decide(cx, node.argument, otherwise, then);
  }
  if (node.type === 'LogicalExpression') {
    const right = cx.newBlock();
    if (node.operator === '&&') decide(cx, node.left, plain(right), otherwise);
    else if (node.operator === '||') decide(cx, node.left, then, plain(right));
    else {
      const value = lowerExpression(cx, node.left);
      exitIfNullish(cx, value, right, node);
      branchTo(cx, { value, fact: factAbout(value, TRUTHY) }, then, otherwise, node);
    }
    cx.start(right);
    return decide(cx, node.right, then, otherwise);
  }
  if (node.type === 'ConditionalExpression') {
    const [consequent, alternate] = [cx.newBlock(), cx.newBlock()];
    lowerCondition(cx, node.test, consequent, alternate);
    cx.start(consequent);
    decide(cx, node.consequent, then, otherwise);
    cx.start(alternate);
    return decide(cx, node.alternate, then, otherwise);
  }
  if (node.type === 'SequenceExpression') {
    for (const each of node.expressions.slice(0, -1)) lowerExpression(cx, each);
    return decide(cx, node.expressions[node.expressions.length - 1], then, otherwise);
  }
  branchTo(cx, evaluate(cx, node), then, otherwise, node);
}

export function lowerCondition(cx: Context, node: ESTree.Expression, then: Draft, otherwise: Draft): void {
  decide(cx, node, plain(then), plain(otherwise));
}

/** The value of `left operator right`, where `left` has been evaluated. */
export function shortCircuit(
  cx: Context,
  operator: string,
  left: Register,
  right: () => Register,
  at: Place,
): Register {
  const [result, next, done] = [cx.newRegister(), cx.newBlock(), cx.newBlock()];
  const condition = { value: left, fact: factAbout(left, TRUTHY) };
  if (operator === '&&') branchTo(cx, condition, plain(next), { block: done, result }, at);
  else if (operator === '||') branchTo(cx, condition, { block: done, result }, plain(next), at);
  else {
    exitIfNullish(cx, left, next, at);
    cx.copyInto(result, left, at);
    cx.jump(done);
  }
  cx.start(next);
  cx.move(result, right(), at);
  cx.continueIn(done);
  return result;
}

export function lowerLogical(cx: Context, node: ESTree.LogicalExpression): Register {
  const right = (): Register => lowerExpression(cx, node.right);
  if (node.operator === '??') return shortCircuit(cx, '??', lowerExpression(cx, node.left), right, node);
  const [result, next, done] = [cx.newRegister(), cx.newBlock(), cx.newBlock()];
  if (node.operator === '&&') decide(cx, node.left, plain(next), { block: done, result });
  else decide(cx, node.left, { block: done, result }, plain(next));
  cx.start(next);
  cx.move(result, right(), node);
  cx.continueIn(done);
  return result;
}

export function lowerIf(cx: Context, test: ESTree.Expression, emitThen: () => void, emitOtherwise: () => void): void {
  const [then, otherwise, done] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
  lowerCondition(cx, test, then, otherwise);
  cx.start(then);
  emitThen();
  cx.jump(done);
  cx.start(otherwise);
  emitOtherwise();
  cx.continueIn(done);
}
