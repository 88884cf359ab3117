import type * as ESTree from 'estree';
import { NONE, type BinaryOperator, type Register } from '../ir/instructions.ts';
import { HIDDEN } from '../scopes/lexical-scope.ts';
import { stringValue } from '../scopes/syntax-facts.ts';
import { lowerCall, lowerChain, lowerChainDelete, lowerNew, lowerTaggedTemplate } from './calls.ts';
import { lowerClass } from './classes.ts';
import { constantOf, lowerIf, lowerLogical, shortCircuit } from './conditions.ts';
import type { Context } from './context.ts';
import { lowerDefined } from './defines.ts';
import { lowerArray, lowerObject, lowerTemplate } from './literals.ts';
import { guessedLoader } from './loading.ts';
import { assignPattern } from './patterns.ts';
import { hasPrivate } from './private-names.ts';
import { deleteMember, lowerMember, lowerReference } from './references.ts';
import { lowerAwait, lowerYield } from './suspension.ts';
import { deleteVariable, readThis, readVariable } from './variables.ts';

export const EXPRESSION = { kind: 'expression' } as const;

export function lowerTypeofOperand(cx: Context, node: ESTree.Expression): Register {
  return node.type === 'Identifier'
    ? (lowerDefined(cx, node) ?? readVariable(cx, node, true))
    : lowerExpression(cx, node);
}

function lowerDelete(cx: Context, node: ESTree.Expression): Register {
  if (node.type === 'Identifier') return deleteVariable(cx, node);
  if (node.type === 'MemberExpression') return deleteMember(cx, node);
  if (node.type === 'ChainExpression') return lowerChainDelete(cx, node);
  lowerExpression(cx, node);
  return cx.constant(true, node);
}

function lowerUnary(cx: Context, node: ESTree.UnaryExpression): Register {
  const constant = constantOf(cx, node);
  if (constant) return cx.constant(constant.value, node);
  const { operator, argument } = node;
  if (operator === 'delete') return lowerDelete(cx, argument);
  if (operator === 'typeof') return cx.unary(operator, lowerTypeofOperand(cx, argument), node);
  const operand = lowerExpression(cx, argument);
  return operator === 'void' ? cx.constant(undefined, node) : cx.unary(operator, operand, node);
}

function lowerBinary(cx: Context, node: ESTree.BinaryExpression): Register {
  if (node.left.type === 'PrivateIdentifier') return hasPrivate(cx, lowerExpression(cx, node.right), node.left);
  const left = cx.keep(lowerExpression(cx, node.left), [node.right], node);
  return cx.binary(node.operator, left, lowerExpression(cx, node.right), node);
}

function lowerAssignment(cx: Context, node: ESTree.AssignmentExpression): Register {
  const { left, right } = node;
  if (left.type === 'ObjectPattern' || left.type === 'ArrayPattern') {
    const value = cx.snapshot(lowerExpression(cx, right), node);
    assignPattern(cx, left, value, 'assign');
    return value;
  }
  const reference = lowerReference(cx, left as ESTree.Expression, [right]);
  const assignRight = (): Register => reference.write(lowerExpression(cx, right));
  if (node.operator === '=') return assignRight();
  const operator = node.operator.slice(0, -1);
  if (['&&', '||', '??'].includes(operator)) return shortCircuit(cx, operator, reference.read(), assignRight, node);
  const old = cx.keep(reference.read(), [right], node);
  return reference.write(cx.binary(operator as BinaryOperator, old, lowerExpression(cx, right), node));
}

function lowerUpdate(cx: Context, node: ESTree.UpdateExpression): Register {
  const reference = lowerReference(cx, node.argument, []);
  const old = cx.unary('toNumeric', reference.read(), node);
  const updated = reference.write(cx.unary(node.operator === '++' ? 'increment' : 'decrement', old, node));
  return node.prefix ? updated : old;
}

function lowerConditional(cx: Context, node: ESTree.ConditionalExpression): Register {
  const result = cx.newRegister();
  const give = (branch: ESTree.Expression) => (): void => cx.move(result, lowerExpression(cx, branch), branch);
  lowerIf(cx, node.test, give(node.consequent), give(node.alternate));
  return result;
}

function lowerImport(cx: Context, node: ESTree.ImportExpression): Register {
  const { linker } = cx.unit.options;
  if (!linker) throw new Error(`${cx.site(node).key}: a model cannot import`);
  const specifier = cx.snapshot(lowerExpression(cx, node.source), node);
  const options = node.options ? [lowerExpression(cx, node.options)] : [];
  const known = stringValue(node.source);
  if (known === undefined) {
    const guess = guessedLoader(cx, node.source, 'import') ?? cx.constant(undefined, node);
    return cx.helper('importComputed', [specifier, cx.constant(linker.importerPath, node), guess, ...options], node);
  }
  const load = cx.closure(linker.loader(known, 'import'), NONE, node);
  return cx.helper(node.options ? 'importWithOptions' : 'importModule', [load, ...options], node);
}

function lowerMetaProperty(cx: Context, node: ESTree.MetaProperty): Register {
  if (node.meta.name === 'new') return cx.fetch(cx.hidden(HIDDEN.newTarget), node);
  return cx.unit.options.imports?.readMeta(cx, node) ?? cx.constant(undefined, node);
}

/** Reports syntax that the parser accepts but that has no lowering, when it is reached. */
export function lowerUnsupported(cx: Context, node: ESTree.BaseNode, what = `the syntax ${node.type}`): Register {
  cx.intrinsic('cut', [cx.constant(what, node)], node, 'unmodelled');
  return cx.helper('unknownValue', [], node);
}

/** The register that holds the value. It may be a variable's own, which a later assignment changes. */
export const lowerExpression = (cx: Context, node: ESTree.Expression): Register =>
  cx.note(lowerByType(cx, node), node, EXPRESSION);

function lowerByType(cx: Context, node: ESTree.Expression): Register {
  switch (node.type) {
    case 'Identifier':
      return lowerDefined(cx, node) ?? readVariable(cx, node);
    case 'Literal':
      if (!('regex' in node)) return cx.constant(node.value, node);
      return cx.compute({ op: 'regexp', site: cx.site(node), target: cx.newRegister(), ...node.regex });
    case 'MemberExpression':
      return lowerMember(cx, node);
    case 'CallExpression':
      return lowerCall(cx, node);
    case 'BinaryExpression':
      return lowerBinary(cx, node);
    case 'AssignmentExpression':
      return lowerAssignment(cx, node);
    case 'LogicalExpression':
      return lowerLogical(cx, node);
    case 'ConditionalExpression':
      return lowerConditional(cx, node);
    case 'UnaryExpression':
      return lowerUnary(cx, node);
    case 'UpdateExpression':
      return lowerUpdate(cx, node);
    case 'ThisExpression':
      return readThis(cx, node);
    case 'FunctionExpression':
    case 'ArrowFunctionExpression':
      return cx.closureOf(cx.functionOf(node));
    case 'ObjectExpression':
      return lowerObject(cx, node);
    case 'ArrayExpression':
      return lowerArray(cx, node.elements, node);
    case 'NewExpression':
      return lowerNew(cx, node);
    case 'SequenceExpression':
      return node.expressions.reduce((_, each) => lowerExpression(cx, each), NONE);
    case 'TemplateLiteral':
      return lowerTemplate(cx, node);
    case 'TaggedTemplateExpression':
      return lowerTaggedTemplate(cx, node);
    case 'ChainExpression':
      return lowerChain(cx, node);
    case 'ClassExpression':
      return lowerClass(cx, node);
    case 'AwaitExpression':
      return lowerAwait(cx, lowerExpression(cx, node.argument), node);
    case 'YieldExpression':
      return lowerYield(cx, node);
    case 'ImportExpression':
      return lowerImport(cx, node);
    case 'MetaProperty':
      return lowerMetaProperty(cx, node);
    default:
      return lowerUnsupported(cx, node);
  }
}

/** Evaluates expressions from left to right. A hole gives NONE. */
export function lowerOperands(cx: Context, nodes: readonly (ESTree.Expression | null)[]): Register[] {
  return nodes.map((node, index) => {
    if (!node) return NONE;
    const value = lowerExpression(cx, node);
    return cx.isVariable(value) ? cx.keep(value, nodes.slice(index + 1), node) : value;
  });
}
