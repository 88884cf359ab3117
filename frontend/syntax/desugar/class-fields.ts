import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { expression, make, members, nameOf, perform, prepend, property, temporary } from './build.ts';
import type { Class, Expression, Member, Node } from './build.ts';

type Field = TSESTree.PropertyDefinition;

export const constructorOf = (node: Class): TSESTree.FunctionExpression | undefined =>
  node.body.body.find(
    (member): member is TSESTree.MethodDefinition & { value: TSESTree.FunctionExpression } =>
      member.type === 'MethodDefinition' && member.kind === 'constructor',
  )?.value;

const hiddenName = (cause: Node, purpose: string): Node =>
  make(cause, 'PrivateIdentifier', { name: `%${purpose}${cause.range[0]}` });

/** A member that evaluates `effect` in its turn among the field initializers, for the class or for each instance. */
export const initializerStep = (cause: Node, purpose: string, isStatic: boolean, effect: Expression): Member[] =>
  isStatic
    ? members(cause)`static { ${perform(effect)}; }`
    : members(cause)`#${hiddenName(cause, purpose)} = ${effect};`;

/** `accessor x = v` is a private field with a getter and a setter. A computed key is evaluated once, into a variable. */
export function expandAccessor(member: TSESTree.AccessorProperty): [Field, ...TSESTree.MethodDefinition[]] {
  const storage = hiddenName(member, 'storage');
  const field = make(member, 'PropertyDefinition', {
    key: storage,
    value: member.value,
    static: member.static,
    computed: false,
  });
  const [getter] = members(member)`get x() { return this.#${storage}; }`;
  const [setter] = members(member.key)`set x(_value) { this.#${storage} = _value; }`;
  const shared = { computed: member.computed, static: member.static };
  const again = member.key.type === 'AssignmentExpression' ? member.key.left : member.key;
  return [field, { ...getter, ...shared, key: member.key }, { ...setter, ...shared, key: { ...again } }] as never;
}

/** The variable that holds a member's computed key once the class has been defined. The caller declares it. */
export function captureKey(member: Member & { key: Expression | TSESTree.PrivateIdentifier }): TSESTree.Identifier {
  const variable = temporary(member, `key${member.range[0]}`);
  member.key = expression(member.key)`${variable} = ${member.key}`;
  return variable;
}

function assignment({ key, value }: Field, cause: Node): Expression {
  const self = make(cause, 'ThisExpression');
  const target =
    key.type === 'PrivateIdentifier' ? expression(cause)`this.#${key}` : property(cause, self, nameOf(key));
  return expression(cause)`${target} = ${value as Expression}`;
}

function insertAfterSuper(constructor: TSESTree.FunctionExpression, effects: readonly Expression[]): void {
  const { body } = constructor.body;
  const superCall = body.findIndex(
    (each) =>
      each.type === 'ExpressionStatement' &&
      each.expression.type === 'CallExpression' &&
      each.expression.callee.type === 'Super',
  );
  if (superCall < 0) prepend(body, effects.map(perform));
  else body.splice(superCall + 1, 0, ...effects.map(perform));
}

/** Makes plain parameters of `constructor(private x)`, and returns their names. */
function takeParameterProperties(constructor: TSESTree.FunctionExpression): TSESTree.Identifier[] {
  const names: TSESTree.Identifier[] = [];
  constructor.params = constructor.params.map((param) => {
    if (param.type !== 'TSParameterProperty') return param;
    const { parameter } = param;
    names.push(parameter.type === 'AssignmentPattern' ? parameter.left : parameter);
    return parameter;
  });
  return names;
}

/**
 * Without `useDefineForClassFields` a field is an assignment, which runs setters, and one without a value is nothing.
 * Parameter properties are assigned first, so in their presence the assignments go to `inConstructor`.
 */
function assignField(member: Member, inConstructor: Expression[] | undefined): Member[] {
  if (member.type !== 'PropertyDefinition') return [member];
  const isPrivate = member.key.type === 'PrivateIdentifier';
  if (member.computed) return member.value || member.key.type === 'AssignmentExpression' ? [member] : [];
  if (!member.value) return isPrivate ? [member] : [];
  if (inConstructor && !member.static) {
    inConstructor.push(assignment(member, member));
    return isPrivate ? [{ ...member, value: null }] : [];
  }
  return isPrivate ? [member] : initializerStep(member, 'assign', member.static, assignment(member, member));
}

/** Gives parameter properties and fields the meaning that TypeScript gives them. */
export function desugarFields(node: Class, defineFields: boolean): void {
  const constructor = constructorOf(node);
  const names = constructor ? takeParameterProperties(constructor) : [];
  const effects = names.map((name) => expression(name)`this.${name} = ${name}`);
  const body = node.body.body.filter((member) => !(member.type === 'PropertyDefinition' && member.declare));
  node.body.body = defineFields
    ? [...names.flatMap((name) => members(name)`${name};`), ...body]
    : body.flatMap((member) => assignField(member, names.length > 0 ? effects : undefined));
  if (constructor) insertAfterSuper(constructor, effects);
}
