import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { parse } from 'meriyah';
import { forEachNode, isNode } from '../tree.ts';

export type Node = TSESTree.Node;
type NodeOf<Type extends `${Node['type']}`> = Extract<Node, { type: Type }>;
export type Statement = TSESTree.ProgramStatement;
export type Expression = TSESTree.Expression;
export type Member = TSESTree.ClassElement;
export type Class = TSESTree.ClassDeclaration | TSESTree.ClassExpression;

/** What takes a node's place. A list, even an empty one, is spliced into the list that held the node. */
export type Replacement = Node | readonly Node[];

type Fields = Record<string, unknown>;

/** A node at the place of its cause. */
export const make = <Type extends `${Node['type']}`>(cause: Node, type: Type, fields: Fields = {}): NodeOf<Type> =>
  ({ type, range: cause.range, ...fields }) as unknown as NodeOf<Type>;

export const identifier = (cause: Node, name: string): TSESTree.Identifier => make(cause, 'Identifier', { name });

/** No source can spell this name, so it captures nothing. */
export const temporary = (cause: Node, name: string): TSESTree.Identifier => identifier(cause, `%${name}`);

export const literal = (cause: Node, value: string | number | boolean | null): TSESTree.Literal =>
  make(cause, 'Literal', { value });

/** `object.name` for any name. */
export function property(cause: Node, object: Node, name: string): TSESTree.MemberExpression {
  const computed = !/^[a-z_$][\w$]*$/i.test(name);
  const key = computed ? literal(cause, name) : identifier(cause, name);
  return make(cause, 'MemberExpression', { object: { ...object }, property: key, computed, optional: false });
}

/** The name that an identifier or a literal spells as a key. */
export const nameOf = (key: Node): string =>
  key.type === 'Identifier' || key.type === 'PrivateIdentifier' ? key.name : String((key as TSESTree.Literal).value);

/** Replaces each child of `node` by what `replace` makes of it. */
export function mapChildren(node: Node, replace: (child: Node, field: string) => Replacement): void {
  const fields = node as unknown as Fields;
  const visit = (value: unknown, field: string): unknown => (isNode(value) ? replace(value as never, field) : value);
  for (const [field, value] of Object.entries(fields)) {
    if (Array.isArray(value)) {
      if (field !== 'range') fields[field] = value.flatMap((element) => visit(element, field));
    } else if (isNode(value)) {
      const replacement = visit(value, field);
      fields[field] = Array.isArray(replacement)
        ? make(value as never, 'BlockStatement', { body: replacement })
        : replacement;
    }
  }
}

/** Rewrites the nodes below `root`, children before their parents. */
export function rewrite(root: Node, replace: (node: Node, parent: Node) => Replacement): void {
  mapChildren(root, (child) => {
    rewrite(child, replace);
    return replace(child, root);
  });
}

/** A string, number or boolean stands for its literal. */
type Hole = Replacement | string | number | boolean;
type Template<T> = (code: TemplateStringsArray, ...holes: Hole[]) => T;

const SYNTHETIC = new Set(['CallExpression', 'NewExpression', 'FunctionExpression', 'ArrowFunctionExpression']);

function fill(cause: Node, hole: Hole): Replacement {
  if (typeof hole !== 'object') return literal(cause, hole);
  // A name may fill several holes, and no node may have two parents.
  return 'type' in hole && /Identifier|Literal$/.test(hole.type) ? { ...hole } : hole;
}

function instantiate(cause: Node, code: string, holes: readonly Hole[]): TSESTree.Program {
  const program = parse(code, { sourceType: 'module' }) as unknown as TSESTree.Program;
  const filled = (node: Node): Replacement | undefined => {
    const index = (node.type === 'Identifier' || node.type === 'PrivateIdentifier') && /^\$(\d+)$/.exec(node.name);
    return index ? fill(cause, holes[Number(index[1])]) : undefined;
  };
  const substitute = (node: Node): Replacement => {
    const replacement = filled(node.type === 'ExpressionStatement' ? node.expression : node);
    if (replacement) return replacement;
    mapChildren(node, substitute);
    return node;
  };
  forEachNode(program, (node) => {
    node.range = cause.range;
    if (SYNTHETIC.has(node.type)) node.synthetic = true;
    if (typeof node.name === 'string') node.name = node.name.replace(/^_(?!_)/, '%');
  });
  mapChildren(program, substitute);
  return program;
}

const joined = (code: TemplateStringsArray): string =>
  code.reduce((text, part, index) => `${text}$${index - 1}${part}`);

/**
 * Code written as a template, at the place of its cause. `_name` is the temporary `%name`, and a hole that is a whole
 * statement takes statements.
 */
export const statements =
  (cause: Node): Template<Statement[]> =>
  (code, ...holes) =>
    instantiate(cause, joined(code), holes).body;

export const expression =
  (cause: Node): Template<Expression> =>
  (code, ...holes) =>
    (instantiate(cause, `(${joined(code)})`, holes).body[0] as TSESTree.ExpressionStatement).expression;

export const members =
  (cause: Node): Template<Member[]> =>
  (code, ...holes) =>
    (instantiate(cause, `class C { ${joined(code)} }`, holes).body[0] as TSESTree.ClassDeclaration).body.body;

export const perform = (value: Expression): Statement => make(value, 'ExpressionStatement', { expression: value });

/** Puts statements at the start of a body, but behind its directives. */
export function prepend(body: Node[], additions: readonly Node[]): void {
  const directives = body.findLastIndex((each) => each.type === 'ExpressionStatement' && each.directive !== undefined);
  body.splice(directives + 1, 0, ...additions);
}
