import type * as ESTree from 'estree';
import { isFunctionExpression, isSynthetic, staticKey, stringValue } from '../scopes/syntax-facts.ts';
import { HELPER_PREFIX } from '../syntax/helpers.ts';
import { isNode } from '../syntax/tree.ts';
import { PROTOTYPE, Paths, memberOf, type Spelling, type Surroundings } from './paths.ts';

type Call = ESTree.CallExpression | ESTree.NewExpression;

/** What a value is called because of where it goes. */
interface Destination {
  readonly path?: string;
  /** The object that it becomes a member of, and so its `this`. */
  readonly owner?: string;
  /** The call that it is an argument of. */
  readonly passedTo?: string;
  /** For an object literal, whether its members are property descriptors, or it is one. */
  readonly holds?: 'descriptors' | 'descriptor';
}

const NOWHERE: Destination = {};

/** The verbs by which people say that a literal's members are copied to another object. */
const COPIES_MEMBERS = /^_*(extend|assign|mixin|merge|implement|include|augment|defineProperties)/i;

const LONGEST_LABEL = 30;

const accessorName = (kind: string | undefined, path: string): string =>
  kind === 'get' || kind === 'set' ? `${kind} ${path}` : path;

const isCapitalized = (path: string): boolean => /(^|\.)\p{Lu}[^.#]*$/u.test(path);

/** A walk that hands each value the name of the place where it goes. */
class Namer {
  readonly names = new Map<ESTree.Node, string>();

  constructor(private readonly paths: Paths) {}

  visit(node: ESTree.Node | null | undefined, around: Surroundings, to = NOWHERE): void {
    switch (node?.type) {
      case undefined:
      case 'Identifier':
      case 'Literal':
        return;
      case 'FunctionDeclaration':
        return this.#function(node, around, { path: node.id ? this.paths.name(node.id) : to.path });
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        return this.#function(node, around, to);
      case 'ClassDeclaration':
      case 'ClassExpression':
        return this.#class(node, around, to);
      case 'ObjectExpression':
        return this.#literal(node, around, to);
      case 'VariableDeclarator':
        return this.#assignment(node.id, node.init, around, NOWHERE);
      case 'AssignmentExpression':
      case 'AssignmentPattern':
        return this.#assignment(node.left, node.right, around, to);
      case 'CallExpression':
      case 'NewExpression':
        return this.#call(node, around, to);
      case 'ConditionalExpression':
        this.visit(node.test, around);
        this.visit(node.consequent, around, to);
        return this.visit(node.alternate, around, to);
      case 'LogicalExpression':
        this.visit(node.left, around, to);
        return this.visit(node.right, around, to);
      case 'SequenceExpression':
        return node.expressions.forEach((each, i, all) => this.visit(each, around, i < all.length - 1 ? NOWHERE : to));
      case 'ReturnStatement':
        return this.visit(node.argument, around, { path: around.returnsTo });
      case 'ExportDefaultDeclaration':
        return this.visit(node.declaration as ESTree.Node, around, { path: 'default' });
      default:
        for (const child of Object.values(node!).flat()) if (isNode(child)) this.visit(child as never, around);
    }
  }

  #function(node: ESTree.Function, around: Surroundings, to: Destination, returnsTo?: string): void {
    const own = node.type === 'FunctionExpression' && node.id ? this.paths.name(node.id) : undefined;
    const name = to.path === 'module.exports' ? (own ?? to.path) : (to.path ?? own);
    const anonymous = around.within ? `(anonymous in ${around.within})` : '(anonymous)';
    this.names.set(node, name ?? (to.passedTo ? `${to.passedTo} callback` : anonymous));

    const keepsThis = node.type === 'ArrowFunctionExpression' || isSynthetic(node);
    const self = keepsThis ? around.self : name && isCapitalized(name) ? name + PROTOTYPE : to.owner;
    const within = isSynthetic(node) ? around.within : (name ?? around.within);
    const inside: Surroundings = { within, self, returnsTo, aliases: new Map(), outer: around };
    for (const parameter of node.params) this.visit(parameter, inside);
    this.visit(node.body, inside, { path: returnsTo });
  }

  #class(node: ESTree.Class & { id?: ESTree.Identifier | null }, around: Surroundings, to: Destination): void {
    const name = (node.id && this.paths.name(node.id)) ?? to.path ?? '(anonymous class)';
    this.visit(node.superClass, around);
    for (const member of node.body.body) {
      const owner = member.type === 'StaticBlock' || member.static ? name : name + PROTOTYPE;
      const inside: Surroundings = { within: name, self: owner, aliases: new Map(), outer: around };
      if (member.type === 'StaticBlock') this.visit(member, inside);
      else if ('kind' in member && member.kind === 'constructor')
        this.visit(member.value, inside, { path: name, owner });
      else {
        this.visit(member.key, around);
        const key = this.paths.key(member.key, member.computed, around);
        const path = key && accessorName('kind' in member ? member.kind : undefined, memberOf(owner, key));
        this.visit(member.value, inside, { path, owner });
      }
    }
  }

  #literal(node: ESTree.ObjectExpression, around: Surroundings, to: Destination): void {
    const owner = to.path === 'default' ? undefined : to.path;
    for (const member of node.properties) {
      if (member.type === 'SpreadElement') {
        this.visit(member.argument, around, to);
        continue;
      }
      this.visit(member.key, around);
      const key = this.paths.key(member.key, member.computed, around);
      if (to.holds === 'descriptor')
        this.visit(member.value, around, { ...to, holds: undefined, path: owner && accessorName(key, owner) });
      else {
        const path = key && accessorName(member.kind, memberOf(owner, key));
        this.visit(member.value, around, { path, owner, holds: to.holds && 'descriptor' });
      }
    }
  }

  /** Of `a = b = value`, the first name counts, unless it only says that the value is exported. */
  #assignment(
    target: ESTree.Pattern,
    value: ESTree.Expression | null | undefined,
    around: Surroundings,
    to: Destination,
  ): void {
    this.visit(target, around);
    if (target.type === 'Identifier' && value) this.#noteAlias(target.name, value, around);
    const path = this.paths.of(target, around);
    const owner = target.type === 'MemberExpression' ? this.paths.of(target.object, around) : undefined;
    const isNamed = to.path !== undefined && (path === undefined || !/^(module\.)?exports$/.test(to.path));
    this.visit(value, around, isNamed ? to : { path, owner });
  }

  #noteAlias(name: string, value: ESTree.Expression, around: Surroundings): void {
    const path = this.paths.of(value.type === 'AssignmentExpression' ? value.left : value, around);
    if (path?.endsWith(PROTOTYPE) && value.type !== 'ThisExpression') around.aliases.set(name, path);
    else around.aliases.delete(name);
  }

  #call(node: Call, around: Surroundings, to: Destination): void {
    const { callee, arguments: args } = node;
    // A helper of the front end's gives back the value that it is shown.
    if (callee.type === 'Identifier' && callee.name.startsWith(HELPER_PREFIX))
      return args.forEach((each) => this.visit(each, around, to));
    if (isFunctionExpression(callee)) this.#function(callee, around, NOWHERE, to.path);
    else this.visit(callee, around);
    if (args.length === 0) return;
    const called = this.paths.of(callee, around);
    const label = stringValue(args[0]);
    const passedTo =
      called && (label !== undefined && label.length <= LONGEST_LABEL ? `${called}('${label}')` : called);
    for (const argument of args) {
      if (argument.type === 'ObjectExpression')
        this.visit(argument, around, this.#destinationOfMembers(node, around, to));
      // Desugaring wraps a value in calls, on its way to where it was written.
      else this.visit(argument, around, isSynthetic(node) && !passedTo ? to : { passedTo });
    }
  }

  /** Whose members a literal in the arguments holds: `Object.assign(a, {})`, `a.extend({})` or `A = Class({})`. */
  #destinationOfMembers({ callee, arguments: args }: Call, around: Surroundings, to: Destination): Destination {
    const isMember = callee.type === 'MemberExpression';
    const verb = (isMember ? staticKey(callee.property, callee.computed) : this.paths.of(callee, around)) ?? '';
    const first = this.paths.of(args[0], around);
    if (verb === 'defineProperty' && args.length === 3) {
      const key = this.paths.key(args[1] as ESTree.Expression, true, around);
      return { path: key && memberOf(first, key), owner: first, holds: 'descriptor' };
    }
    const made = to.path && isCapitalized(to.path) ? to.path + PROTOTYPE : to.path;
    if (!COPIES_MEMBERS.test(verb)) return { path: verb === 'freeze' || made === to.path ? to.path : made };
    const receiver = isMember && args.length === 1 ? this.paths.of(callee.object, around) : undefined;
    return { path: first ?? made ?? receiver, holds: verb === 'defineProperties' ? 'descriptors' : undefined };
  }
}

/** What a reader would call each function of a script, such as `Router#handle`. No analysis depends on it. */
export function functionNames(root: ESTree.Node, spelling: Spelling): ReadonlyMap<ESTree.Node, string> {
  const namer = new Namer(new Paths(spelling));
  namer.visit(root, { aliases: new Map() });
  return namer.names;
}
