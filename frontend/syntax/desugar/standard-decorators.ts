// The decorators of the TC39 proposal, which get a value and a context object.
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { expression, literal, make, members, nameOf, statements, temporary } from './build.ts';
import type { Class, Expression, Member, Node, Statement } from './build.ts';
import { captureKey, expandAccessor, initializerStep } from './class-fields.ts';
import { takeDecorators, type Decoratable, type Surroundings } from './legacy-decorators.ts';

type Kind = 'method' | 'getter' | 'setter' | 'field' | 'accessor';

/** Calls one decorator, which has been evaluated by then. */
type Application = (value: Node, context: Node) => Expression;

const METHOD_KINDS = { method: 'method', constructor: 'method', get: 'getter', set: 'setter' } as const;

function kindOf(member: Decoratable): Kind {
  if (member.type === 'MethodDefinition') return METHOD_KINDS[member.kind];
  return member.type === 'AccessorProperty' ? 'accessor' : 'field';
}

const runInitializers = (list: Node, receiver: Node): Expression =>
  expression(list)`(() => { for (const _initializer of ${list}) _initializer.call(${receiver}); })()`;

const addInitializer = (cause: Node, list: Node): Expression =>
  expression(cause)`(_initializer) => { ${list}[${list}.length] = _initializer; }`;

function accessObject(member: Decoratable, key: Node): Expression {
  const isPrivate = member.key.type === 'PrivateIdentifier';
  const slot = (): Node => (isPrivate ? expression(key)`_object.#${member.key}` : expression(key)`_object[${key}]`);
  const access = expression(member)`{
    has: (_object) => ${isPrivate ? member.key : key} in _object,
    get: (_object) => ${slot()},
    set: (_object, _value) => { ${slot()} = _value; },
  }` as TSESTree.ObjectExpression;
  const [has, get, set] = access.properties;
  const kind = kindOf(member);
  access.properties =
    kind === 'setter' ? [has, set] : kind === 'method' || kind === 'getter' ? [has, get] : [has, get, set];
  return access;
}

/** A private method cannot be redefined, so it is replaced by one that forwards to the decorated descriptor. */
function forwarder(method: TSESTree.MethodDefinition, descriptor: Node): Member {
  const [forward] =
    method.kind === 'set'
      ? members(method.key)`set x(_value) { ${descriptor}.set.call(this, _value); }`
      : method.kind === 'get'
        ? members(method)`get x() { return ${descriptor}.get.call(this); }`
        : members(method)`get x() { return ${descriptor}.value; }`;
  return { ...forward, key: method.key, static: method.static } as Member;
}

/** An object that holds private methods under a public name, and gives their `super` the same meaning. */
function holderOf(methods: readonly TSESTree.MethodDefinition[], key: Node): Expression {
  const holder = expression(key)`{ __proto__: Object.getPrototypeOf(_target) }`;
  const { properties } = holder as { properties: Node[] };
  for (const method of methods) {
    const shape = method.kind === 'method' ? { kind: 'init', method: true } : { kind: method.kind, method: false };
    properties.push(make(method, 'Property', { key: { ...key }, value: method.value, computed: false, ...shape }));
  }
  return holder;
}

class ClassDecoration {
  readonly before: Statement[] = [];
  /** In the order of application: static methods, instance methods, static fields, instance fields. */
  readonly #phases: Statement[][] = [[], [], [], []];
  readonly #ofInstance: Node;
  readonly #ofStatics: Node;

  constructor(private readonly node: Class) {
    this.#ofInstance = this.#variable(node, 'instanceInitializers', expression(node)`[]`);
    this.#ofStatics = this.#variable(node.body, 'staticInitializers', expression(node.body)`[]`);
  }

  apply(binding: Node, name: string): void {
    const { node } = this;
    const ofClass = this.#variable(node, 'classInitializers', expression(node)`[]`);
    const classSteps = this.#evaluate(node).flatMap(({ decorator, call }) => {
      const context = expression(decorator)`{
        kind: 'class', name: ${name}, metadata: _metadata, addInitializer: ${addInitializer(decorator, ofClass)}
      }`;
      return statements(decorator)`${binding} = ${call(binding, context)} || ${binding};`;
    });
    const body = node.body.body.flatMap((member) =>
      member.type === 'StaticBlock' ? member : this.#member(member as Decoratable),
    );
    node.body.body = [
      ...members(node)`static {
        const _metadata = Symbol.metadata && Object.create(Object.getPrototypeOf(this)[Symbol.metadata] ?? null);
        ${this.#phases.flat()};
        ${binding} = this;
        ${classSteps};
        if (_metadata) Object.defineProperty(${binding}, Symbol.metadata, {
          value: _metadata, enumerable: true, configurable: true, writable: true
        });
      }`,
      ...initializerStep(node.body, 'statics', true, runInitializers(this.#ofStatics, binding)),
      ...initializerStep(node, 'instance', false, runInitializers(this.#ofInstance, expression(node)`this`)),
      ...body,
      ...initializerStep(node, 'class', true, runInitializers(ofClass, binding)),
    ];
  }

  #variable(cause: Node, purpose: string, value: Node = expression(cause)`void 0`): Node {
    const variable = temporary(cause, `${purpose}${cause.range[0]}`);
    this.before.push(...statements(cause)`let ${variable} = ${value};`);
    return variable;
  }

  /** Evaluates the decorators from first to last, and lists them from last to first, as they are applied. */
  #evaluate(decorated: Node): { decorator: Node; call: Application }[] {
    const evaluated = takeDecorators(decorated).map((decorator): { decorator: Node; call: Application } => {
      const source = decorator.expression;
      const owner = source.type === 'MemberExpression' && this.#variable(decorator, 'owner', source.object);
      const callee = this.#variable(
        decorator,
        'decorator',
        owner ? ({ ...source, object: { ...owner } } as Node) : source,
      );
      const call: Application = owner
        ? (value, context) => expression(decorator)`${callee}.call(${owner}, ${value}, ${context})`
        : (value, context) => expression(decorator)`${callee}(${value}, ${context})`;
      return { decorator, call };
    });
    return evaluated.reverse();
  }

  #member(member: Decoratable): Member[] {
    const kind = kindOf(member);
    const decorators = this.#evaluate(member);
    if (decorators.length === 0 && kind !== 'accessor') return [member];
    const isPrivate = member.key.type === 'PrivateIdentifier';
    const key = member.computed
      ? captureKey(member)
      : literal(member.key, `${isPrivate ? '#' : ''}${nameOf(member.key)}`);
    if (member.computed) this.before.push(...statements(member)`let ${key};`);
    const parts = member.type === 'AccessorProperty' ? expandAccessor(member) : [member];
    if (decorators.length === 0) return parts;

    const field = parts.find((part) => part.type === 'PropertyDefinition');
    const methods = parts.filter((part) => part.type === 'MethodDefinition');
    const shared = member.static ? this.#ofStatics : this.#ofInstance;
    const extra = field ? this.#variable(member, 'initializers', expression(member)`[]`) : shared;
    const descriptor = this.#variable(member, 'descriptor');
    const initializers = field ? decorators.map(({ decorator }) => this.#variable(decorator, 'initialize')) : [];
    const steps = decorators.flatMap(({ decorator, call }, index) => {
      const context = expression(decorator)`{
        kind: ${kind}, name: ${key}, static: ${member.static}, private: ${isPrivate},
        access: ${accessObject(member, key)}, metadata: _metadata, addInitializer: ${addInitializer(decorator, extra)}
      }`;
      return step(kind, decorator, (value) => call(value, context), descriptor, initializers[index]);
    });
    this.#phases[(kind === 'field' ? 2 : 0) + (member.static ? 0 : 1)].push(
      ...(kind === 'field' ? steps : redefine(member, methods, key, descriptor, steps)),
    );

    const installed = isPrivate ? methods.map((method) => forwarder(method, descriptor)) : methods;
    if (!field) return installed;
    field.value = initializers.reduceRight<Expression>(
      (value, initializer) => expression(initializer)`${initializer}.call(this, ${value})`,
      field.value ?? expression(member)`void 0`,
    );
    const afterwards = runInitializers(extra, expression(member)`this`);
    return [field, ...initializerStep(member, 'after', member.static, afterwards), ...installed];
  }
}

/** Applies one decorator of a member, and keeps what it returns. */
function step(kind: Kind, cause: Node, call: (value: Node) => Node, descriptor: Node, initializer: Node): Statement[] {
  if (kind === 'field')
    return statements(cause)`${initializer} = ${call(expression(cause)`void 0`)} || ((_value) => _value);`;
  if (kind === 'accessor') {
    return statements(cause)`{
      const _result = ${call(expression(cause)`{ get: ${descriptor}.get, set: ${descriptor}.set }`)} || {};
      if (_result.get) ${descriptor}.get = _result.get;
      if (_result.set) ${descriptor}.set = _result.set;
      ${initializer} = _result.init || ((_value) => _value);
    }`;
  }
  const name = { method: 'value', getter: 'get', setter: 'set' }[kind];
  const slot = (): Node => expression(cause)`${descriptor}[${name}]`;
  return statements(cause)`${slot()} = ${call(slot())} || ${slot()};`;
}

/** Runs `steps` on the member's property descriptor, and puts the outcome in its place. */
function redefine(
  member: Decoratable,
  methods: readonly TSESTree.MethodDefinition[],
  key: Node,
  descriptor: Node,
  steps: readonly Statement[],
): Statement[] {
  const isPrivate = member.key.type === 'PrivateIdentifier';
  const holder = isPrivate ? holderOf(methods, key) : temporary(member, 'target');
  return statements(member)`{
    const _target = ${member.static ? expression(member)`this` : expression(member)`this.prototype`};
    ${descriptor} = Object.getOwnPropertyDescriptor(${holder}, ${key});
    ${steps};
    ${isPrivate ? [] : statements(member)`Object.defineProperty(_target, ${key}, ${descriptor});`};
  }`;
}

/** `binding` is the variable that holds the class, and is given the one that the class decorators return. */
export function applyStandardDecorators(node: Class, binding: Node, name: string): Surroundings {
  const decoration = new ClassDecoration(node);
  decoration.apply(binding, name);
  return { before: decoration.before, after: [] };
}
