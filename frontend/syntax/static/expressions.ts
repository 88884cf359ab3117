import type * as ESTree from 'estree';
import type { Frame } from './frame.ts';
import { callMethod, callValue, concatenate } from './library.ts';
import { assignTo, functionOf } from './statements.ts';
import { Pattern, StaticObject, UNKNOWN, alternatives, bounded, combine, copyMembers, elementsOf } from './values.ts';
import { isOpaque, isPrimitive, memberOf, oneOf, truthOf, type StaticValue } from './values.ts';

export function keyOf(key: ESTree.Node, computed: boolean, frame: Frame): string | undefined {
  const value = !computed && key.type === 'Identifier' ? key.name : evaluate(key, frame);
  return isPrimitive(value) ? String(value) : undefined;
}

const listOf = (nodes: readonly (ESTree.Node | null)[], frame: Frame): StaticValue[] =>
  nodes.flatMap((node) =>
    node?.type === 'SpreadElement' ? elementsOf(evaluate(node.argument, frame)) : [node && evaluate(node, frame)],
  );

function objectOf({ properties }: ESTree.ObjectExpression, frame: Frame): StaticObject {
  const object = new StaticObject();
  for (const property of properties) {
    if (property.type === 'SpreadElement') {
      copyMembers(object, evaluate(property.argument, frame));
      continue;
    }
    const [key, value] = [keyOf(property.key, property.computed, frame), evaluate(property.value, frame)];
    if (key === undefined) object.rest = frame.unknownAt(property);
    else if (property.kind !== 'set') object.members.set(key, property.kind === 'get' ? callValue(value, []) : value);
  }
  return object;
}

function binary(operator: string, left: StaticValue, right: StaticValue): StaticValue {
  if (isOpaque(left) || isOpaque(right)) return UNKNOWN;
  if (operator === '+')
    return typeof left === 'number' && typeof right === 'number' ? left + right : concatenate(left, right);
  if (operator === '===' || operator === '!==') return (left === right) === (operator === '===');
  if (operator !== '==' && operator !== '!=') return UNKNOWN;
  const isComparable = typeof left === typeof right || (left ?? null) === null || (right ?? null) === null;
  return isComparable ? ((left ?? null) === (right ?? null)) === (operator === '==') : UNKNOWN;
}

function logical(operator: string, left: StaticValue, right: () => StaticValue, frame: Frame): StaticValue {
  const decides = (value: StaticValue): boolean =>
    operator === '??' ? value !== undefined && value !== null : Boolean(value) === (operator === '||');
  const options = alternatives(left);
  // Whatever ends `a && b` early is falsy, and in a config that means "nothing here".
  const kept = options.flatMap((each): StaticValue[] =>
    isOpaque(each) ? [operator === '&&' ? false : each] : [each].filter(decides),
  );
  if (options.every((each) => !isOpaque(each) && decides(each))) return left;
  return kept.length === 0 ? right() : oneOf([...kept, frame.perhaps(right)]);
}

function call({ callee, arguments: nodes }: ESTree.CallExpression, frame: Frame): StaticValue {
  if (callee.type !== 'MemberExpression') return callValue(evaluate(callee, frame), listOf(nodes, frame));
  const [receiver, name] = [evaluate(callee.object, frame), keyOf(callee.property, callee.computed, frame)];
  const args = listOf(nodes, frame);
  if (receiver === frame.file.require && name === 'resolve')
    return combine(args.slice(0, 1), ([each]) => frame.file.resolve(each));
  return name === undefined ? UNKNOWN : callMethod(receiver, name, args);
}

function assignment({ operator, left, right }: ESTree.AssignmentExpression, frame: Frame): StaticValue {
  const operation = operator.slice(0, -1);
  const operand = (): StaticValue => evaluate(right, frame);
  const value = ['||', '&&', '??'].includes(operation)
    ? logical(operation, evaluate(left, frame), operand, frame)
    : operation === ''
      ? operand()
      : combine([evaluate(left, frame), operand()], ([a, b]) => binary(operation, a, b));
  assignTo(left, value, frame, false);
  return value;
}

function valueOf(node: ESTree.Node, frame: Frame): StaticValue {
  const of = (child: ESTree.Node): StaticValue => evaluate(child, frame);
  switch (node.type) {
    case 'Literal':
      if ('regex' in node) return new Pattern(node.regex.pattern, node.regex.flags);
      return 'bigint' in node ? UNKNOWN : node.value;
    case 'Identifier':
      return frame.read(node.name);
    case 'TemplateLiteral':
      return concatenate(
        ...node.quasis.flatMap(({ value, tail }, i) => [value.cooked, tail ? '' : of(node.expressions[i])]),
      );
    case 'ArrayExpression':
      return bounded(listOf(node.elements, frame));
    case 'ObjectExpression':
      return objectOf(node, frame);
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return functionOf(node, frame);
    case 'MemberExpression': {
      const owner = of(node.object);
      if (!node.computed && node.property.type === 'Identifier') return memberOf(owner, node.property.name);
      const anyMember = owner instanceof StaticObject ? [...owner.members.values()] : [];
      return combine([of(node.property)], ([key]) =>
        isPrimitive(key) ? memberOf(owner, String(key)) : oneOf([...anyMember, UNKNOWN]),
      );
    }
    case 'CallExpression':
    case 'NewExpression':
      return call(node, frame);
    case 'ImportExpression':
      return combine([of(node.source)], ([specifier]) => frame.file.load(specifier, 'import'));
    case 'MetaProperty':
      return frame.file.meta;
    case 'ChainExpression':
      return of(node.expression);
    case 'AwaitExpression':
      return of(node.argument);
    case 'SequenceExpression':
      return node.expressions.map(of).at(-1);
    case 'ConditionalExpression': {
      const truth = truthOf(of(node.test));
      if (truth !== undefined) return of(truth ? node.consequent : node.alternate);
      return frame.perhaps(() => oneOf([of(node.consequent), of(node.alternate)]));
    }
    case 'LogicalExpression':
      return logical(node.operator, of(node.left), () => of(node.right), frame);
    case 'BinaryExpression':
      return combine([of(node.left), of(node.right)], ([left, right]) => binary(node.operator, left, right));
    case 'UnaryExpression':
      if (node.operator === 'delete') assignTo(node.argument, undefined, frame, false);
      return combine([of(node.argument)], ([operand]) => {
        if (node.operator === 'void') return undefined;
        if (node.operator === '-' && typeof operand === 'number') return -operand;
        if (node.operator === 'typeof' && isPrimitive(operand)) return typeof operand;
        return node.operator === '!' && !isOpaque(operand) ? !operand : UNKNOWN;
      });
    case 'UpdateExpression':
      assignTo(node.argument, UNKNOWN, frame, false);
      return UNKNOWN;
    case 'AssignmentExpression':
      return assignment(node, frame);
    default:
      return UNKNOWN;
  }
}

export function evaluate(node: ESTree.Node, frame: Frame): StaticValue {
  const value = frame.effort.spend(() => valueOf(node, frame));
  return value === UNKNOWN ? frame.unknownAt(node) : value;
}
