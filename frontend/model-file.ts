import type * as ESTree from 'estree';
import type { IRFunction } from './ir/functions.ts';
import type { Primitive } from './ir/instructions.ts';
import type { SourceFile } from './ir/sites.ts';
import { lowerModelFunction, modelSourceFile } from './lowering/model-functions.ts';
import { once } from './lowering/unit.ts';
import type { AnyType, ModelAtom, ModelDeclaration, ModelObject, ModelProperty } from './model-objects.ts';
import { outlineOf, withBody } from './model-outline.ts';
import { rangeOf } from './scopes/syntax-facts.ts';
import { parseSource, SourceSyntaxError } from './syntax/parse.ts';

/** A fault in a model file, which is ours and not the user's. */
export class ModelError extends Error {
  override readonly name = 'ModelError';
}

const DECLARATION_START = /^(?:(?:async )?function\*? ([\w$]+)|(builtin|global|extend|symbol)\(\s*'([^'\n]+)')/gm;

/** Finds the declarations without parsing them: a run needs few. The syntax is described in models/README.md. */
export function scanModelFile(name: string, text: string): ModelDeclaration[] {
  let file: SourceFile | undefined;
  const sourceFile = (): SourceFile => (file ??= modelSourceFile(name, text));
  const matches = [...text.matchAll(DECLARATION_START)];
  return matches.map((match, index): ModelDeclaration => {
    const start = index === 0 ? 0 : match.index;
    const end = matches[index + 1]?.index ?? text.length;
    let objects: ModelObject[] | undefined;
    const declaration: ModelDeclaration = {
      kind: (match[2] ?? 'function') as ModelDeclaration['kind'],
      name: match[1] ?? match[3],
      place: () => placeOf(sourceFile(), match.index),
      read: () =>
        (objects ??= new DeclarationReader(sourceFile()).read(declaration, { start, declared: match.index, end })),
    };
    return declaration;
  });
}

function placeOf(file: SourceFile, offset: number): string {
  const { line, column } = file.position(offset);
  return `${file.name}:${line}:${column}`;
}

const NAMED_CONSTANTS = new Map<string, Primitive>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);

const ANY_TYPES = new Map<string, AnyType>([
  ['$anyBoolean', 'boolean'],
  ['$anyNumber', 'number'],
  ['$anyIndex', 'index'],
  ['$anyString', 'string'],
  ['$anyBigInt', 'bigint'],
]);

const WRAPPERS = new Map<string, Partial<ModelProperty>>([
  ['readonly', { writable: false }],
  ['permanent', { configurable: false }],
  ['constant', { writable: false, configurable: false }],
  ['enumerable', { enumerable: true }],
  ['optional', { optional: true }],
  ['volatile', { volatile: true }],
]);

const OPTIONS = new Set([
  'prototype',
  'class',
  'members',
  'constructs',
  'callable',
  'enumerable',
  'optional',
  'singleton',
  'extensible',
  'slots',
  'numeric',
  'other',
]);

/** The text that is parsed for a declaration, which itself begins at `declared`. */
interface Extent {
  readonly start: number;
  readonly declared: number;
  readonly end: number;
}

const startOf = (node: ESTree.Node): number => rangeOf(node).start;

type Options = ReadonlyMap<string, ESTree.Node>;

const NO_OPTIONS: Options = new Map();

const calleeName = (node: ESTree.Node): string =>
  node.type === 'CallExpression' && node.callee.type === 'Identifier' ? node.callee.name : '';

function dottedName(node: ESTree.Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type !== 'MemberExpression' || node.computed) return undefined;
  const owner = dottedName(node.object);
  return owner && `${owner}.${dottedName(node.property)}`;
}

/** The `name` of a function that is stored under the key. */
const functionNameOf = (key: string): string => (key.startsWith('@@') ? `[Symbol.${key.slice(2)}]` : key);

class DeclarationReader {
  readonly #objects: ModelObject[] = [];
  #isOutline = false;

  constructor(private readonly file: SourceFile) {}

  read({ kind, name }: ModelDeclaration, extent: Extent): ModelObject[] {
    const statement = this.#parse(extent, kind !== 'function');
    if (statement.type === 'FunctionDeclaration') {
      this.#function(name, name, statement, 'none');
      return this.#objects;
    }
    if (statement.type !== 'ExpressionStatement' || statement.expression.type !== 'CallExpression') {
      this.#fail(statement, 'expected a declaration');
    }
    const [, body, options] = statement.expression.arguments;
    if (kind === 'symbol') this.#add(name, 'symbol');
    else if (!body) this.#fail(statement, `${kind} needs a body`);
    else if (kind === 'extend') this.#extension(name, body, this.#options(options));
    else this.#literal(name, name.slice(name.lastIndexOf('.') + 1), body, this.#options(options));
    return this.#objects;
  }

  #parse({ start, declared, end }: Extent, hasMembers: boolean): ESTree.Node {
    const { text, path } = this.file;
    const whole = text.slice(start, end);
    const parsed = hasMembers ? outlineOf(whole) : whole;
    this.#isOutline = parsed !== whole;
    const { body } = this.#parsing(() => parseSource(parsed, { path, goal: 'module', offset: start }).ast);
    const stray = body.find((statement) => startOf(statement) !== declared);
    return stray ? this.#fail(stray, 'expected a declaration at the start of a line') : body[0];
  }

  #parsing<Tree>(parse: () => Tree): Tree {
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof SourceSyntaxError)) throw error;
      throw new ModelError(`${placeOf(this.file, error.offset)}: ${error.message}`);
    }
  }

  #fail(node: ESTree.Node, message: string): never {
    throw new ModelError(`${placeOf(this.file, startOf(node))}: ${message}`);
  }

  #add(name: string, shape: ModelObject['shape']): ModelObject {
    const object: ModelObject = { name, shape, properties: new Map() };
    this.#objects.push(object);
    return object;
  }

  #function(
    name: string,
    ownName: string,
    node: ESTree.Function,
    construction: 'none' | 'self',
    callable = true,
  ): ModelObject {
    const object = this.#add(name, 'function');
    const lower = (tree: ESTree.Function): IRFunction =>
      lowerModelFunction(tree, this.file, { name: ownName, construction, callable });
    const code = once(() => lower(this.#parsing(() => withBody(node, this.file))).code());
    object.code = this.#isOutline ? { ...lower(node), code } : lower(node);
    return object;
  }

  #extension(name: string, members: ESTree.Node, options: Options): void {
    const object = this.#add(name, 'extension');
    this.#members(object, members, options);
    this.#applyOptions(object, options);
  }

  #literal(name: string, key: string, node: ESTree.Node, options: Options): void {
    let object: ModelObject;
    if (node.type === 'FunctionExpression') {
      const construction = this.#flag(options, 'constructs') === false ? 'none' : 'self';
      const ownName = node.id?.name ?? functionNameOf(key);
      object = this.#function(name, ownName, node, construction, this.#flag(options, 'callable'));
    } else if (node.type === 'ObjectExpression') {
      object = this.#add(name, 'object');
      this.#members(object, node, options);
    } else if (node.type === 'ArrayExpression') {
      object = this.#add(name, 'array');
      this.#elements(object, node);
    } else {
      this.#fail(node, 'expected a function, an object literal or an array literal');
    }
    this.#applyOptions(object, options);
  }

  #applyOptions(object: ModelObject, options: Options): void {
    object.singleton = this.#flag(options, 'singleton');
    object.extensible = this.#flag(options, 'extensible');
    for (const [option, node] of options) {
      if (option === 'members') this.#members(object, node, options);
      else if (option === 'class') object.class = this.#text(node);
      else if (option === 'slots') object.slots = this.#slots(object, node);
      else if (option === 'prototype' || option === 'numeric' || option === 'other') {
        object[option] = this.#value(object, `[${option}]`, node);
      }
    }
  }

  #slots(object: ModelObject, node: ESTree.Node): Map<string, ModelAtom[]> {
    return new Map(this.#entries(node).map(([slot, { value }]) => [slot, this.#value(object, `[${slot}]`, value)]));
  }

  #elements(array: ModelObject, { elements }: ESTree.ArrayExpression): void {
    elements.forEach((element, index) => {
      if (element) array.properties.set(String(index), this.#dataProperty(array, String(index), element, true));
    });
    const value: ModelAtom[] = [{ kind: 'constant', value: elements.length }];
    array.properties.set('length', { value, writable: true, enumerable: false, configurable: false });
  }

  #members(owner: ModelObject, node: ESTree.Node, options: Options): void {
    const enumerable = this.#flag(options, 'enumerable') ?? false;
    const presence = this.#flag(options, 'optional') ? { optional: true } : {};
    for (const [key, { kind, method, value }] of this.#entries(node)) {
      if (kind === 'init' && !method) {
        owner.properties.set(key, { ...this.#dataProperty(owner, key, value, enumerable), ...presence });
        continue;
      }
      const prefix = kind === 'init' ? '' : `${kind} `;
      const name = `${prefix}${owner.name}.${key}`;
      this.#function(name, prefix + functionNameOf(key), value as ESTree.FunctionExpression, 'none');
      const content: Partial<ModelProperty> =
        kind === 'init' ? { value: [{ kind: 'builtin', name }] } : { ...owner.properties.get(key), [kind]: name };
      owner.properties.set(key, { ...content, ...presence, writable: kind === 'init', enumerable, configurable: true });
    }
  }

  #dataProperty(owner: ModelObject, key: string, node: ESTree.Node, enumerable: boolean): ModelProperty {
    if (node.type === 'CallExpression' && calleeName(node) === 'watched') {
      const [value, watcher] = node.arguments;
      const set = (watcher && dottedName(watcher)) ?? this.#fail(node, 'expected a value and the name of a helper');
      return { ...this.#dataProperty(owner, key, value, enumerable), set };
    }
    const attributes = WRAPPERS.get(calleeName(node));
    if (attributes) return { ...this.#dataProperty(owner, key, this.#onlyArgument(node), enumerable), ...attributes };
    return { value: this.#value(owner, key, node), writable: true, enumerable, configurable: true };
  }

  #value(owner: ModelObject, key: string, node: ESTree.Node): ModelAtom[] {
    switch (node.type) {
      case 'FunctionExpression':
      case 'ObjectExpression':
      case 'ArrayExpression': {
        const name = `${owner.name}.${key}`;
        this.#literal(name, key, node, NO_OPTIONS);
        return [{ kind: 'builtin', name }];
      }
      case 'CallExpression': {
        const callee = calleeName(node);
        const type = ANY_TYPES.get(callee);
        if (type) return [{ kind: 'any', type }];
        if (callee === '$builtin') return [{ kind: 'builtin', name: this.#text(this.#onlyArgument(node)) }];
        if (callee === '$either') return node.arguments.flatMap((argument) => this.#value(owner, key, argument));
        return this.#fail(node, 'expected a value');
      }
      default: {
        const name = dottedName(node);
        if (name && !NAMED_CONSTANTS.has(name)) return [{ kind: 'builtin', name }];
        return [{ kind: 'constant', value: this.#constant(node) }];
      }
    }
  }

  #constant(node: ESTree.Node): Primitive {
    if (node.type === 'Literal' && !('regex' in node)) return node.value;
    if (node.type === 'Identifier' && NAMED_CONSTANTS.has(node.name)) return NAMED_CONSTANTS.get(node.name);
    if (node.type === 'UnaryExpression' && node.operator === '-') return -Number(this.#constant(node.argument));
    return this.#fail(node, 'expected a value');
  }

  #text(node: ESTree.Node): string {
    return node.type === 'Literal' && typeof node.value === 'string'
      ? node.value
      : this.#fail(node, 'expected a string');
  }

  #flag(options: Options, option: string): boolean | undefined {
    const node = options.get(option);
    if (!node) return undefined;
    if (node.type === 'Literal' && typeof node.value === 'boolean') return node.value;
    return this.#fail(node, `${option} must be true or false`);
  }

  #onlyArgument(node: ESTree.Node): ESTree.Node {
    if (node.type === 'CallExpression' && node.arguments.length === 1) return node.arguments[0];
    return this.#fail(node, 'expected one argument');
  }

  #options(node: ESTree.Node | undefined): Options {
    if (!node) return NO_OPTIONS;
    const entries = this.#entries(node);
    for (const [key, property] of entries) if (!OPTIONS.has(key)) this.#fail(property, `unknown option ${key}`);
    return new Map(entries.map(([key, { value }]) => [key, value]));
  }

  #entries(node: ESTree.Node): [string, ESTree.Property][] {
    if (node.type !== 'ObjectExpression') this.#fail(node, 'expected an object literal');
    return node.properties.map((property) =>
      property.type === 'Property' ? [this.#key(property), property] : this.#fail(property, 'expected a member'),
    );
  }

  #key({ key, computed }: ESTree.Property): string {
    if (!computed) return key.type === 'Identifier' ? key.name : String(this.#constant(key));
    const name = dottedName(key);
    if (name?.startsWith('Symbol.')) return `@@${name.slice('Symbol.'.length)}`;
    return this.#fail(key, 'a computed key must be a well-known symbol');
  }
}
