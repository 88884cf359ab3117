import type * as ESTree from 'estree';
import type { KeyOperand, Register, Test } from '../ir/instructions.ts';
import { branchOn } from './conditions.ts';
import type { Context } from './context.ts';
import { lowerExpression } from './expressions.ts';
import { withCleanup } from './jumps.ts';
import { lowerPropertyKey } from './literals.ts';
import { lowerReference } from './references.ts';
import { assignVariable, initializeVariable } from './variables.ts';

/** A `var` declaration assigns; the other declarations and parameters initialize. */
export type BindingMode = 'assign' | 'initialize';

const IS_UNDEFINED: Test = { kind: 'equals', value: undefined };

function withDefault(cx: Context, value: Register, node: ESTree.AssignmentPattern): Register {
  const [result, missing, present, done] = [cx.newRegister(), cx.newBlock(), cx.newBlock(), cx.newBlock()];
  const fact = { subject: value, test: IS_UNDEFINED, holds: true };
  branchOn(cx, { value: cx.equals(value, undefined, node), fact }, missing, present, node);
  cx.start(present);
  cx.copyInto(result, value, node);
  cx.jump(done);
  cx.start(missing);
  cx.move(result, lowerExpression(cx, node.right), node);
  cx.continueIn(done);
  return result;
}

/** The object and key of a member target are evaluated before the value is fetched. */
function assignElement(cx: Context, node: ESTree.Pattern, fetch: () => Register, mode: BindingMode): void {
  const target = node.type === 'AssignmentPattern' ? node.left : node;
  const reference = target.type === 'MemberExpression' ? lowerReference(cx, target, [node]) : undefined;
  const value = node.type === 'AssignmentPattern' ? withDefault(cx, fetch(), node) : fetch();
  if (reference) reference.write(value);
  else assignPattern(cx, target, value, mode);
}

function assignObjectPattern(cx: Context, node: ESTree.ObjectPattern, source: Register, mode: BindingMode): void {
  const [first] = node.properties;
  // Reading a plain first property fails on null and undefined just as well.
  if (first?.type !== 'Property' || first.computed || first.value.type !== 'Identifier') {
    cx.ifElse(cx.isNullish(source, node), () => cx.throwError('TypeError', node));
  }
  const taken: KeyOperand[] = [];
  for (const member of node.properties) {
    if (member.type === 'Property') {
      const key = lowerPropertyKey(cx, member);
      taken.push(key);
      assignElement(cx, member.value, () => cx.get(source, key, member), mode);
      continue;
    }
    const copyRest = (): Register => {
      const rest = cx.object([], [], member);
      const excluded = cx.array(
        taken.map((key) => cx.keyRegister(key, node)),
        node,
      );
      cx.helper('copyDataProperties', [rest, source, excluded], member);
      return rest;
    };
    assignElement(cx, member.argument, copyRest, mode);
  }
}

function assignArrayPattern(cx: Context, node: ESTree.ArrayPattern, source: Register, mode: BindingMode): void {
  const record = cx.helper('getIterator', [source], node);
  const assignElements = (): void => {
    for (const element of node.elements) {
      if (!element) cx.helper('stepIterator', [record], node);
      else if (element.type !== 'RestElement') {
        assignElement(cx, element, () => cx.helper('nextElement', [record], element), mode);
      } else {
        const collectRest = (): Register => {
          const rest = cx.array([], element);
          cx.helper('appendRemaining', [rest, record], element);
          return rest;
        };
        assignElement(cx, element.argument, collectRest, mode);
      }
    }
  };
  const close = (thrown: boolean): void =>
    void cx.helper(thrown ? 'closeIteratorAfterThrow' : 'closeIterator', [record], node);
  withCleanup(cx, node, assignElements, close);
  close(false);
}

/** `value` must not be a variable that the pattern assigns to. */
export function assignPattern(
  cx: Context,
  node: ESTree.Pattern,
  value: Register,
  mode: BindingMode,
  split = true,
): void {
  switch (node.type) {
    case 'Identifier':
      if (mode === 'assign') assignVariable(cx, node, value, split);
      else initializeVariable(cx, node.name, value, node, split);
      return;
    case 'ObjectPattern':
      return assignObjectPattern(cx, node, value, mode);
    case 'ArrayPattern':
      return assignArrayPattern(cx, node, value, mode);
    case 'AssignmentPattern':
      return assignElement(cx, node, () => value, mode);
    case 'RestElement':
      return assignPattern(cx, node.argument, value, mode);
    default:
      lowerReference(cx, node, []).write(value);
  }
}
