// `emitDecoratorMetadata`: the one place where types reach the run time, and on which dependency injection relies.
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { expression, identifier, make, property, rewrite, type Expression, type Node } from './build.ts';
import { isImportedType } from './imported-types.ts';

const CONSTRUCTORS: ReadonlyMap<string, string> = new Map([
  ['TSStringKeyword', 'String'],
  ['TSNumberKeyword', 'Number'],
  ['TSBooleanKeyword', 'Boolean'],
  ['TSBigIntKeyword', 'BigInt'],
  ['TSSymbolKeyword', 'Symbol'],
  ['TSArrayType', 'Array'],
  ['TSTupleType', 'Array'],
  ['TSFunctionType', 'Function'],
  ['TSConstructorType', 'Function'],
]);

/** The expression that a dotted name spells. */
export const entityValue = (name: TSESTree.EntityName): Expression =>
  name.type === 'TSQualifiedName' ? property(name, entityValue(name.left), name.right.name) : { ...name };

const rootOf = (name: TSESTree.EntityName): Node => (name.type === 'TSQualifiedName' ? rootOf(name.left) : name);

function constructorFor(cause: Node, annotation: TSESTree.TSTypeAnnotation | undefined): Expression {
  const type = annotation?.typeAnnotation;
  if (type?.type === 'TSVoidKeyword') return expression(cause)`void 0`;
  if (type?.type !== 'TSTypeReference') return identifier(cause, CONSTRUCTORS.get(type?.type ?? '') ?? 'Object');
  // Whether the name is a class or only a type shows at run time.
  const { typeName } = type;
  return expression(type)`typeof ${rootOf(typeName)} !== 'undefined' && typeof ${entityValue(typeName)} === 'function'
    ? ${entityValue(typeName)} : Object`;
}

function parameterType(param: TSESTree.Parameter): Expression {
  if (param.type === 'TSParameterProperty') return parameterType(param.parameter);
  return constructorFor(param, (param.type === 'AssignmentPattern' ? param.left : param).typeAnnotation);
}

function addMetadata(node: Node & { decorators: TSESTree.Decorator[] }, key: string, value: Expression): void {
  const decorator = expression(
    node,
  )`typeof Reflect.metadata === 'function' ? Reflect.metadata(${key}, ${value}) : () => {}`;
  node.decorators.push(make(node, 'Decorator', { expression: decorator, synthetic: true }));
}

/** Adds the decorators that record the declared types. It has to run before these are erased. */
export function addDecoratorMetadata(program: TSESTree.Program, path: string): void {
  rewrite(program, (node, parent) => {
    if (node.type === 'TSTypeReference' && node.typeName.type === 'Identifier')
      return isImportedType(program, path, node.typeName.name) ? make(node, 'TSObjectKeyword') : node;
    if (node.type === 'PropertyDefinition' || node.type === 'AccessorProperty') {
      if (node.decorators.length > 0) addMetadata(node, 'design:type', constructorFor(node, node.typeAnnotation));
    }
    if (node.type !== 'ClassBody' || !('decorators' in parent)) return node;
    for (const member of node.body) {
      if (member.type !== 'MethodDefinition' || !member.value.body) continue;
      const { params, returnType, async } = member.value;
      const owner = member.kind === 'constructor' ? (parent as TSESTree.ClassDeclaration) : member;
      if ([owner, ...params].every((each) => each.decorators.length === 0)) continue;
      const result = returnType
        ? constructorFor(member, returnType)
        : identifier(member, async ? 'Promise' : 'undefined');
      if (member.kind === 'method') addMetadata(owner, 'design:type', identifier(member, 'Function'));
      if (member.kind === 'get') addMetadata(owner, 'design:type', result);
      if (member.kind === 'set') addMetadata(owner, 'design:type', parameterType(params[0]));
      addMetadata(owner, 'design:paramtypes', expression(member)`[${params.map(parameterType)}]`);
      if (member.kind === 'method') addMetadata(owner, 'design:returntype', result);
    }
    return node;
  });
}
