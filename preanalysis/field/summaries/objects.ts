import type { Node } from '../../solver/solver.ts';
import { ForNewTarget } from '../functions.ts';
import type { Key } from '../keys.ts';
import { each, type Sketch, type Summaries } from './sketch.ts';

const first = (s: Sketch): Node => s.arg(0);
const nothing = (): undefined => undefined;
const names = (s: Sketch): Node => s.list(s.analysis.values.anyString);
const everything = (s: Sketch, object: Node): Node =>
  s.analysis.access.read(object, s.analysis.keys.everything, s.place);

function assign(s: Sketch, target: Node, ...sources: Node[]): Node {
  for (const source of sources)
    s.analysis.access.copy(
      target,
      s.filter(s.analysis.selections.opened(source, s.place.region), (token) => !!s.analysis.values.object(token)),
      s.place,
    );
  return target;
}

/** A descriptor remembers its object, so that defining it elsewhere under a key that is not known is a copy. */
function describe(s: Sketch, object: Node, key: Node): Node {
  const { solver, access, keys, heap, values } = s.analysis;
  const descriptor = s.object();
  const fields = (name: string): Node => heap.write(values.knownEntity(descriptor)!, keys.name(name), 'declared');
  access.forEachKey(key, (name) => {
    if (name.kind === 'view') return s.setSlot(descriptor, 'described', object);
    solver.include(access.read(object, name, s.place), fields('value'));
    solver.include(access.read(object, name.accessor('getter'), s.place), fields('get'));
    solver.include(access.read(object, name.accessor('setter'), s.place), fields('set'));
  });
  return descriptor;
}

function define(s: Sketch, object: Node, key: Key | Node, descriptor: Node): Node {
  const { access, keys } = s.analysis;
  const field = (name: string): Node => access.read(descriptor, keys.name(name), s.place);
  access.set(object, key, field('value'), s.place, 'defined');
  access.defineAccessor(object, key, 'getter', field('get'), s.place);
  access.defineAccessor(object, key, 'setter', field('set'), s.place);
  if (!('kind' in key) && !s.analysis.values.known(key)) access.copy(object, s.slot(descriptor, 'described'), s.place);
  return object;
}

function defineAll(s: Sketch, object: Node, descriptors: Node): Node {
  const { solver, values, heap, access } = s.analysis;
  access.copy(object, s.slot(descriptors, 'described'), s.place);
  solver.forEach(descriptors, (token) => {
    const table = values.object(token);
    if (!table) return;
    heap.forEachWritten(table, ({ key, node }) => {
      if (key.kind === 'name' || key.kind === 'symbol') define(s, object, key, node);
    });
    define(s, object, values.anyString, s.elements(values.nodeOf(table)));
  });
  return object;
}

export const OBJECT_SUMMARIES: Summaries = {
  Object: (s) => s.constructed(() => (s.analysis.values.known(s.arg(0)) ? s.object() : s.arg(0))),
  'Object.assign': (s) => assign(s, s.arg(0), ...s.args(1)),
  ...each('', 'copyDataProperties copyExports', (s) => assign(s, s.arg(0), s.arg(1))),
  markedAsEsModule: first,
  'Object.create'(s) {
    const object = s.analysis.createObject(s.arg(0), s.place);
    return s.analysis.values.known(s.arg(1)) ? object : defineAll(s, object, s.arg(1));
  },
  'Object.defineProperty': (s) => define(s, s.arg(0), s.arg(1), s.arg(2)),
  'Reflect.defineProperty': (s) => void define(s, s.arg(0), s.arg(1), s.arg(2)),
  'Object.defineProperties': (s) => defineAll(s, s.arg(0), s.arg(1)),
  'Object.prototype.__defineGetter__': (s) =>
    s.analysis.access.defineAccessor(s.self, s.arg(0), 'getter', s.arg(1), s.place),
  'Object.prototype.__defineSetter__': (s) =>
    s.analysis.access.defineAccessor(s.self, s.arg(0), 'setter', s.arg(1), s.place),
  createData: (s) => s.analysis.access.set(s.arg(0), s.arg(1), s.arg(2), s.place, 'declared'),
  ...each('', 'Object.getOwnPropertyDescriptor Reflect.getOwnPropertyDescriptor', (s) =>
    describe(s, s.arg(0), s.arg(1)),
  ),
  'Object.getOwnPropertyDescriptors'(s) {
    const table = s.object();
    s.setSlot(table, 'described', s.arg(0));
    return s.addElements(table, describe(s, s.arg(0), s.analysis.values.anyString));
  },
  ...each('', 'Object.getPrototypeOf Reflect.getPrototypeOf', (s) => s.analysis.access.prototypesOf(s.arg(0), s.place)),
  ...each(
    '',
    'Object.setPrototypeOf Reflect.setPrototypeOf setLiteralPrototype',
    (s) => (s.analysis.access.setPrototype(s.arg(0), s.arg(1)), s.arg(0)),
  ),
  ...each('Object', 'freeze seal preventExtensions', first),
  ...each(
    '',
    'Object.keys Object.getOwnPropertyNames Object.getOwnPropertySymbols Reflect.ownKeys enumerateKeys',
    names,
  ),
  'Object.values': (s) => s.list(everything(s, s.arg(0))),
  'Object.entries': (s) => s.list(s.tuple(s.analysis.values.anyString, everything(s, s.arg(0)))),
  'Object.fromEntries'(s) {
    const [object, pairs] = [s.object(), s.iterate(s.arg(0))];
    s.set(object, s.get(pairs, '0'), s.get(pairs, '1'));
    return object;
  },
  ...each('Object', 'is hasOwn isFrozen isSealed isExtensible', nothing),
  ...each('Object.prototype', 'hasOwnProperty isPrototypeOf propertyIsEnumerable', nothing),
  ...each(
    '',
    'Object.prototype.toString Object.prototype.toLocaleString Function.prototype.toString',
    (s) => s.analysis.values.anyString,
  ),
  'Object.prototype.valueOf': (s) => s.self,

  'Reflect.get': (s) => s.get(s.arg(0), s.arg(1)),
  'Reflect.set': (s) => s.set(s.arg(0), s.arg(1), s.arg(2)),
  ...each('Reflect', 'has deleteProperty isExtensible preventExtensions', nothing),
  'Reflect.apply': (s) => s.invoke(s.arg(0), s.arg(1), s.analysis.lists.spread(s.arg(2), s.place), undefined, 'call'),
  'Reflect.construct'(s) {
    const { values, lists } = s.analysis;
    return s.invoke(
      s.arg(0),
      values.undefined,
      lists.spread(s.arg(1), s.place),
      values.known(s.arg(2)) ? 'callee' : s.arg(2),
      'construct',
    );
  },

  Proxy(s) {
    const { values, access } = s.analysis;
    const [target, handler] = [s.arg(0), s.arg(1)];
    const trap = (name: string, ...operands: Node[]): Node =>
      s.callBack(s.get(handler, name), handler, [target, ...operands], 'implicit');
    const proxy = s.object('Object.prototype', 'Proxy');
    access.copy(proxy, target, s.place);
    s.set(proxy, values.anyString, trap('get', values.anyString, proxy));
    trap('set', values.anyString, s.elements(proxy), proxy);
    for (const name of [
      'has',
      'deleteProperty',
      'ownKeys',
      'getOwnPropertyDescriptor',
      'defineProperty',
      'getPrototypeOf',
    ])
      trap(name, values.anyString);
    const callable = s.native(
      s.analysis.calls.relay(s.place.region, (call) => {
        const list = s.analysis.lists.create(call.args, call);
        const operands = call.newTarget ? [target, list, target] : [target, call.receiver, list];
        s.analysis.solver.include(
          s.analysis.calls.call(s.get(handler, call.newTarget ? 'construct' : 'apply'), handler, operands, call),
          call.result,
        );
      }),
    );
    access.copy(callable, proxy, s.place);
    const result = s.variable();
    s.analysis.solver.when(
      target,
      (token) => values.isCallable(token),
      () => s.analysis.solver.include(callable, result),
    );
    return s.union(target, proxy, result);
  },

  'Function.prototype.bind'(s) {
    const { calls } = s.analysis;
    const { positional, rest } = s.call.args;
    const bound = calls.relay(s.place.region, (call) => {
      const leading = positional.slice(1);
      const any = rest && s.union(...leading, rest, ...call.args.positional, call.args.rest!);
      const args =
        any && positional.length > 1
          ? { positional: [], rest: any }
          : { positional: [...leading, ...call.args.positional], rest: call.args.rest };
      calls.invoke(s.self, { ...call, receiver: s.arg(0), args });
    });
    return s.native(bound);
  },

  // The lowering of classes, literals and modules.
  inheritedPrototype: (s) => s.get(s.arg(0), 'prototype'),
  ...each('', 'prototypeFor prototypeForSubclass', (s) => {
    const { values } = s.analysis;
    if (values.known(s.arg(0))) return s.arg(1);
    const isBuiltin = values.knownEntity(s.arg(0))?.template;
    if (
      (!isBuiltin && s.call.frame?.caller && s.call.frame.fn.construction !== 'none') ||
      (!isBuiltin && s.builtin.template!.name !== 'prototypeFor')
    )
      s.call.result.meaning = new ForNewTarget(s.arg(0));
    return s.get(s.arg(0), 'prototype');
  }),
  ...each(
    '',
    'inheritsFrom Function.prototype.@@hasInstance forgetKeyOrder nameFunction takesPlainField restrictArguments sealNamespace guardListing formatArguments',
    nothing,
  ),
  freezeTemplate: first,
  updateArgument: (s) => s.set(s.arg(0), s.arg(1), s.arg(2)),
};
