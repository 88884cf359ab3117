// AMD names its modules in calls. They are linked here, as imports are, so that no analysis has to follow a registry.
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import type * as ESTree from 'estree';
import { replaceFree } from '../syntax/desugar/bindings.ts';
import { expression, identifier, rewrite, statements, temporary, type Node } from '../syntax/desugar/build.ts';
import { HELPER_PREFIX } from '../syntax/helpers.ts';
import { forEachNode } from '../syntax/tree.ts';

type Call = TSESTree.CallExpression;

/** What the calls become, under a loader or under a bundler. `within` is the name that a module gives itself. */
export interface AmdLinks {
  /** The names in a list of dependencies. One that is not known is undefined, and so is the whole if it is no list. */
  namesIn(list: Node): (string | undefined)[] | undefined;
  /** The value of a module, which is run if it has not been. */
  load(cause: Node, name: string, within: string | undefined): Node;
  /** `instantiate` is a function of the `module` object. */
  define(cause: Node, name: string | undefined, instantiate: Node): Node;
  /** What a module gets as `require`. */
  require(cause: Node): Node;
  /** Whether `require(name)` may be AMD's, where the syntax does not tell. Without this, such calls are left alone. */
  knows?(name: string): boolean;
}

export const helperCall = (cause: Node, name: string, ...args: Node[]): Node =>
  expression(cause)`${identifier(cause, HELPER_PREFIX + name)}(${args})`;

const textOf = (node: Node | undefined): string | undefined =>
  node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;

const isFunction = (node: Node | undefined): node is TSESTree.FunctionExpression =>
  node?.type === 'FunctionExpression' || node?.type === 'ArrowFunctionExpression';

export const isRequire = (node: Node): boolean => node.type === 'Identifier' && /^require(js)?$/.test(node.name);

const requiredName = (node: Node): string | undefined =>
  node.type === 'CallExpression' && node.arguments.length === 1 && isRequire(node.callee)
    ? textOf(node.arguments[0])
    : undefined;

const IMPLICIT = ['require', 'exports', 'module'];

/** The statements that put the values into variables, and those variables. */
function held(values: readonly Node[]): [Node[], Node[]] {
  const variables = values.map((value, index) => temporary(value, `value${index}`));
  return [values.flatMap((value, index) => statements(value)`const ${variables[index]} = ${value};`), variables];
}

class Linking {
  readonly #free = new Set<Node>();
  /** The calls `require('name')` in a factory that takes `require`. */
  readonly #requires = new Map<Node, { within: string | undefined }>();

  constructor(
    private readonly program: Node,
    private readonly links: AmdLinks,
  ) {
    replaceFree(program, (reference) => (this.#free.add(reference), reference));
    forEachNode(program, (node) => {
      const call = node as unknown as Call;
      const factory = this.#isDefine(call) ? call.arguments.at(-1) : undefined;
      if (isFunction(factory) && factory.params.some(isRequire))
        for (const each of requiresIn(factory)) this.#requires.set(each, { within: textOf(call.arguments[0]) });
    });
  }

  #isDefine(node: Node): boolean {
    return (
      node.type === 'CallExpression' &&
      this.#free.has(node.callee) &&
      (node.callee as TSESTree.Identifier).name === 'define'
    );
  }

  run(): void {
    const preloads = new Map([...this.#requires.keys()].map((call) => [call, requiredName(call)!]));
    rewrite(this.program, (node) => {
      if (node.type !== 'CallExpression' || node.arguments.some(({ type }) => type === 'SpreadElement')) return node;
      if (this.#isDefine(node)) return this.#define(node, preloads) ?? node;
      return (isRequire(node.callee) && this.#require(node)) || node;
    });
  }

  #values(names: readonly (string | undefined)[], list: Node, within: string | undefined, module?: Node): Node[] {
    return names.map((name, index) => {
      const cause = (list.type === 'ArrayExpression' && list.elements[index]) || list;
      if (name === undefined) return helperCall(cause, 'loadComputedAmdModule');
      if (name === 'require') return this.links.require(cause);
      if (module && name === 'exports') return expression(cause)`${module}.exports`;
      return module && name === 'module' ? { ...module } : this.links.load(cause, name, within);
    });
  }

  #define(call: Call, required: ReadonlyMap<Node, string>): Node | undefined {
    const name = call.arguments.length > 1 ? textOf(call.arguments[0]) : undefined;
    const rest = call.arguments.slice(name === undefined ? 0 : 1);
    const factory = rest.at(-1);
    if (!factory || rest.length > 2) return undefined;
    const takesOnlyRequire = isFunction(factory) && factory.params.length <= 1;
    const names = rest.length === 2 ? this.links.namesIn(rest[0]) : IMPLICIT.slice(0, takesOnlyRequire ? 1 : 3);
    if (!names) return undefined;
    const module = temporary(call, 'module');
    const isInFactory = ({ range }: Node): boolean => range[0] >= factory.range[0] && range[1] <= factory.range[1];
    // Without a list, the loader takes the dependencies from the factory's text.
    const preloads = [...(rest.length === 1 ? required : [])].flatMap(([each, wanted]) =>
      isInFactory(each) ? statements(each)`void ${this.links.load(each, wanted, name)};` : [],
    );
    const hasExports = names.includes('exports') || names.includes('module');
    const [loads, values] = held(this.#values(names, rest[0], name, module));
    const result = hasExports
      ? expression(call)`_factory.call(${module}.exports, ${values})`
      : expression(call)`_factory(${values})`;
    const instantiate = expression(call)`(${module}) => {
      ${hasExports ? statements(call)`${module}.exports ??= {};` : []};
      ${[...preloads, ...loads]};
      const _result = typeof _factory === 'function' ? ${result} : _factory;
      if (_result !== undefined) ${module}.exports = _result;
    }`;
    return expression(call.callee)`((_factory) => ${this.links.define(call.callee, name, instantiate)})(${factory})`;
  }

  #require(call: Call): Node | undefined {
    const name = requiredName(call);
    if (name !== undefined) {
      const known = this.#requires.get(call);
      if (!this.links.knows || IMPLICIT.includes(name) || !(known ?? this.links.knows(name))) return undefined;
      const value = this.links.load(call, name, known?.within);
      // The factory of a UMD module may also be given the `require` of CommonJS, or that of a bundle.
      return known ? value : expression(call)`${call.callee} === ${this.links.require(call)} ? ${value} : ${call}`;
    }
    // A config may come first.
    const [list, callback, onError] = call.arguments.slice(
      call.arguments.at(0)?.type === 'ObjectExpression' ? 1 : 0,
    ) as (Node | undefined)[];
    const names = list && (list.type === 'ArrayExpression' || callback) ? this.links.namesIn(list) : undefined;
    if (!list || !names) return undefined;
    const [loads, values] = held(this.#values(names, list, undefined));
    const job = expression(call)`() => { ${loads}; if (typeof _callback === 'function') _callback(${values}); }`;
    const none = expression(call)`void 0`;
    const queue = helperCall(call.callee, 'queueAmdJob', job, temporary(call, 'onError'));
    return expression(call.callee)`((_callback, _onError) => ${queue})(${callback ?? none}, ${onError ?? { ...none }})`;
  }
}

function requiresIn(factory: Node): Node[] {
  const found: Node[] = [];
  const outer = new Set<Node>();
  // Not those of an inner function with a `require` of its own.
  replaceFree((factory as TSESTree.FunctionExpression).body, (reference) => (outer.add(reference), reference));
  forEachNode(factory, (node) => {
    const call = node as unknown as Call;
    if (requiredName(call) !== undefined && outer.has(call.callee)) found.push(call);
  });
  return found;
}

/** Rewrites the calls of `define` and `require` in a tree that has been parsed. */
export function linkAmdCalls(program: ESTree.Program, links: AmdLinks): void {
  forEachNode(program, (node) => (node.range = [node.start, node.end]));
  new Linking(program as unknown as Node, links).run();
  forEachNode(program, (node) => void ([node.start, node.end] = node.range as [number, number]));
}
