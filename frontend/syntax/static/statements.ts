import type * as ESTree from 'estree';
import { evaluate, keyOf } from './expressions.ts';
import type { Frame } from './frame.ts';
import { StaticFunction, StaticObject, UNKNOWN, alternatives, combine, copyMembers, elementsOf } from './values.ts';
import { memberOf, oneOf, truthOf, type StaticValue } from './values.ts';

export function assignTo(target: ESTree.Node, value: StaticValue, frame: Frame, declares: boolean): void {
  const assign = (part: ESTree.Node, partValue: StaticValue): void => assignTo(part, partValue, frame, declares);
  if (target.type === 'Identifier') {
    if (declares) frame.variables.set(target.name, value);
    else frame.write(target.name, value);
  } else if (target.type === 'AssignmentPattern') {
    assign(
      target.left,
      combine([value], ([given]) => (given === undefined ? evaluate(target.right, frame) : given)),
    );
  } else if (target.type === 'ArrayPattern') {
    for (const [index, element] of target.elements.entries()) {
      if (element?.type === 'RestElement')
        assign(element.argument, Array.isArray(value) ? value.slice(index) : UNKNOWN);
      else if (element) assign(element, memberOf(value, String(index)));
    }
  } else if (target.type === 'ObjectPattern') {
    const others = new StaticObject();
    copyMembers(others, value);
    for (const property of target.properties) {
      const key = property.type === 'Property' ? keyOf(property.key, property.computed, frame) : undefined;
      if (key !== undefined) others.members.delete(key);
      if (property.type === 'RestElement') assign(property.argument, others);
      else assign(property.value, key === undefined ? UNKNOWN : memberOf(value, key));
    }
  } else if (target.type === 'MemberExpression') {
    const key = keyOf(target.property, target.computed, frame);
    for (const owner of alternatives(evaluate(target.object, frame))) {
      if (Array.isArray(owner)) owner.push(value);
      else if (owner instanceof StaticObject && key !== undefined) frame.update(owner.members, key, value);
      else if (owner instanceof StaticObject) owner.rest = frame.unknownAt(target);
    }
  }
}

export function functionOf({ params, body }: ESTree.Function, outer: Frame): StaticFunction {
  return new StaticFunction((...args) => {
    const frame = outer.inner();
    assignTo({ type: 'ArrayPattern', elements: params }, args.length > 0 ? args : [undefined], frame, true);
    if (body.type !== 'BlockStatement') return evaluate(body, frame);
    const results: StaticValue[] = [];
    const { doubts } = frame.effort;
    const returns = runAll(body.body, frame, results);
    frame.effort.doubts = doubts;
    return oneOf(returns ? results : [...results, undefined]);
  });
}

/** True if the statements are sure to leave their function. What they return is added to `results`. */
export function runAll(body: readonly ESTree.Node[], frame: Frame, results: StaticValue[]): boolean {
  for (const node of body)
    if (node.type === 'FunctionDeclaration') frame.variables.set(node.id.name, functionOf(node, frame));
  return body.some((node) => run(node, frame, results));
}

function runLoop(loop: ESTree.ForOfStatement | ESTree.ForInStatement, frame: Frame, results: StaticValue[]): void {
  const source = evaluate(loop.right, frame);
  const keys =
    source instanceof StaticObject ? [...source.members.keys(), ...(source.rest ? [UNKNOWN] : [])] : [UNKNOWN];
  const { left } = loop;
  for (const element of loop.type === 'ForOfStatement' ? elementsOf(source) : keys) {
    if (frame.effort.isSpent) return;
    const inner = frame.inner();
    assignTo(left.type === 'VariableDeclaration' ? left.declarations[0].id : left, element, inner, true);
    run(loop.body, inner, results);
  }
}

function run(node: ESTree.Node, frame: Frame, results: StaticValue[]): boolean {
  const perhaps = (branch: ESTree.Node | null | undefined): boolean =>
    branch ? frame.perhaps(() => run(branch, frame, results)) : false;
  switch (node.type) {
    case 'VariableDeclaration':
      for (const { id, init } of node.declarations) assignTo(id, init ? evaluate(init, frame) : undefined, frame, true);
      return false;
    case 'ClassDeclaration':
      frame.variables.set(node.id.name, frame.unknownAt(node));
      return false;
    case 'ExpressionStatement':
      evaluate(node.expression, frame);
      return false;
    case 'ReturnStatement':
      results.push(node.argument ? evaluate(node.argument, frame) : undefined);
      return true;
    case 'ThrowStatement':
      return true;
    case 'BlockStatement':
      return runAll(node.body, frame.inner(), results);
    case 'IfStatement': {
      const truth = truthOf(evaluate(node.test, frame));
      if (truth === undefined) return [node.consequent, node.alternate].map(perhaps).every(Boolean);
      const branch = truth ? node.consequent : node.alternate;
      return branch ? run(branch, frame, results) : false;
    }
    case 'SwitchStatement':
      for (const { consequent } of node.cases) perhaps({ type: 'BlockStatement', body: consequent });
      return false;
    case 'TryStatement':
      return [perhaps(node.block), perhaps(node.handler?.body)].every(Boolean) || perhaps(node.finalizer);
    case 'ForOfStatement':
    case 'ForInStatement':
      runLoop(node, frame, results);
      return false;
    case 'ForStatement':
    case 'WhileStatement':
    case 'DoWhileStatement':
      if (node.type === 'ForStatement' && node.init?.type === 'VariableDeclaration')
        for (const { id } of node.init.declarations) assignTo(id, frame.unknownAt(node), frame, true);
      perhaps(node.body);
      return false;
    default:
      return false;
  }
}
