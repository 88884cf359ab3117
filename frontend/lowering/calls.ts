import type * as ESTree from 'estree';
import { NONE, type Instruction, type Register } from '../ir/instructions.ts';
import { HIDDEN, receiverFunction } from '../scopes/lexical-scope.ts';
import {
  isDirectEval,
  isNamed,
  isSynthetic,
  requiredSpecifier,
  staticKey,
  stringValue,
} from '../scopes/syntax-facts.ts';
import type { Invoking } from './builder.ts';
import { initializeFields } from './classes.ts';
import { exitIfNullish } from './conditions.ts';
import type { Context } from './context.ts';
import { lowerDefined } from './defines.ts';
import { EXPRESSION, lowerExpression, lowerOperands } from './expressions.ts';
import type { Draft } from './finish.ts';
import { lowerIntrinsicCall } from './intrinsic-calls.ts';
import { lowerArray, lowerTemplateObject } from './literals.ts';
import { lowerBundledCall, withStaticPaths } from './loading.ts';
import { deleteMember, lowerMember, memberReference, readThroughNamespace } from './references.ts';
import { certainBinding, readCallee } from './variables.ts';

/** An optional chain, with the block to which its nullish links go. */
export interface Chain {
  readonly skipped: Draft;
}

interface Callee {
  readonly callee: Register;
  readonly receiver: Register;
}

type Argument = ESTree.Expression | ESTree.SpreadElement;

export function lowerChainLink(cx: Context, node: ESTree.Expression, chain: Chain | undefined): Register {
  if (node.type === 'MemberExpression') return cx.note(lowerMember(cx, node, chain), node, EXPRESSION);
  return node.type === 'CallExpression'
    ? cx.note(lowerCall(cx, node, chain), node, EXPRESSION)
    : lowerExpression(cx, node);
}

function inChain(
  cx: Context,
  node: ESTree.ChainExpression,
  ifSkipped: true | undefined,
  lower: (chain: Chain) => Register,
): Register {
  const [result, skipped, done] = [cx.newRegister(), cx.newBlock(), cx.newBlock()];
  cx.move(result, lower({ skipped }), node);
  cx.jump(done);
  cx.start(skipped);
  cx.move(result, cx.constant(ifSkipped, node), node);
  cx.continueIn(done);
  return result;
}

export function lowerChain(cx: Context, node: ESTree.ChainExpression): Register {
  return inChain(cx, node, undefined, (chain) => lowerChainLink(cx, node.expression, chain));
}

export function lowerChainDelete(cx: Context, node: ESTree.ChainExpression): Register {
  const { expression } = node;
  return inChain(cx, node, true, (chain) => {
    if (expression.type === 'MemberExpression') return deleteMember(cx, expression, chain);
    lowerCall(cx, expression, chain);
    return cx.constant(true, node);
  });
}

function lowerCallee(cx: Context, node: ESTree.Expression, args: readonly ESTree.Node[], chain?: Chain): Callee {
  const defined = node.type === 'MemberExpression' || node.type === 'Identifier' ? lowerDefined(cx, node) : undefined;
  if (defined !== undefined) return { callee: defined, receiver: NONE };
  if (node.type === 'MemberExpression') {
    const imported = readThroughNamespace(cx, node);
    if (imported) return { callee: imported.value, receiver: imported.receiver() };
    const reference = memberReference(cx, node, args, chain);
    return { callee: cx.note(reference.read(), node, EXPRESSION), receiver: reference.receiver };
  }
  // `(a?.b)()` still calls the method on `a`.
  if (node.type === 'ChainExpression' && node.expression.type === 'MemberExpression') {
    const receiver = cx.copy(NONE, node);
    const callee = inChain(cx, node, undefined, (inner) => {
      const method = lowerCallee(cx, node.expression, args, inner);
      cx.copyInto(receiver, method.receiver, node);
      return method.callee;
    });
    return { callee, receiver };
  }
  const { callee, receiver } =
    node.type === 'Identifier' ? readCallee(cx, node) : { callee: lowerChainLink(cx, node, chain), receiver: NONE };
  return { callee: cx.keep(cx.note(callee, node, EXPRESSION), args, node), receiver };
}

const isExplicit = (cx: Context, node: ESTree.Node): boolean => !cx.unit.isModel && !isSynthetic(node);

function lowerArguments(cx: Context, node: ESTree.CallExpression): { args: Register[]; how: Invoking } {
  const all: readonly Argument[] = node.arguments;
  const spread = all.find(({ type }) => type === 'SpreadElement');
  const args = spread ? [lowerArray(cx, all, spread)] : lowerOperands(cx, all as ESTree.Expression[]);
  return { args, how: { spread: spread !== undefined, explicit: isExplicit(cx, node) } };
}

/** Whether `require` here is the one that the host gave to the module. */
function isOwnRequire(cx: Context): boolean {
  const binding = certainBinding(cx, 'require');
  return (
    binding?.kind === 'var' && !binding.reassigned && binding.scope.isStatic && binding.scope.fn.kind === 'commonjs'
  );
}

function lowerRequire(cx: Context, node: ESTree.SimpleCallExpression): Register | undefined {
  const specifier = requiredSpecifier(node);
  const { linker } = cx.unit.options;
  if (specifier === undefined || !linker || !isOwnRequire(cx)) return undefined;
  return cx.run(linker.loader(specifier, 'require'), node);
}

/** `require.resolve('literal')`, so that the path can go on into a `require`. */
function lowerResolve(cx: Context, { callee, arguments: args }: ESTree.SimpleCallExpression): Register | undefined {
  if (callee.type !== 'MemberExpression' || !isNamed(callee.object, 'require') || args.length !== 1) return undefined;
  if (staticKey(callee.property, callee.computed) !== 'resolve' || !isOwnRequire(cx)) return undefined;
  const specifier = stringValue(args[0]);
  const path = specifier === undefined ? undefined : cx.unit.options.linker?.resolvePath(specifier);
  return path === undefined ? undefined : cx.constant(path, callee);
}

function lowerSuperCall(cx: Context, node: ESTree.SimpleCallExpression): Register {
  const at = node.callee;
  const parent = cx.intrinsic('getPrototype', [cx.fetch(cx.hidden(HIDDEN.callee), at)], at);
  const { args, how } = lowerArguments(cx, node);
  const instance = cx.construct(parent, cx.fetch(cx.hidden(HIDDEN.newTarget), at), args, node, how);
  const constructed = cx.hidden(HIDDEN.constructed);
  cx.ifElse(cx.fetch(constructed, at), () => cx.throwError('ReferenceError', at));
  cx.put(constructed, cx.constant(true, at), at);
  const self = cx.put(cx.hidden(HIDDEN.this), instance, at);
  initializeFields(cx, receiverFunction(cx.fn), self, at);
  return self;
}

function lowerEval(cx: Context, node: ESTree.SimpleCallExpression, source: Register): Register {
  const isText = cx.equals(cx.unary('typeof', source, node), 'string', node);
  const evaluate = (): Register => {
    const text = cx.copy(source, node);
    cx.assume(text, { kind: 'typeof', type: 'string' }, true, node);
    const step: Instruction = {
      op: 'eval',
      site: cx.site(node),
      target: cx.newRegister(),
      source: text,
      scope: cx.chainAt(cx.scope),
    };
    // The text may make closures.
    cx.closureCount++;
    cx.unit.options.linker?.noteEval(step, cx.scope, cx.unit);
    return cx.compute(step);
  };
  return cx.choose(isText, evaluate, () => source, node);
}

export function lowerCall(cx: Context, node: ESTree.SimpleCallExpression, chain?: Chain): Register {
  if (node.callee.type === 'Super') return lowerSuperCall(cx, node);
  const special =
    lowerIntrinsicCall(cx, node) ?? lowerRequire(cx, node) ?? lowerResolve(cx, node) ?? lowerBundledCall(cx, node);
  if (special !== undefined) return special;

  const { callee, receiver } = lowerCallee(cx, node.callee, node.arguments, chain);
  if (node.optional && chain) exitIfNullish(cx, callee, chain.skipped, node);
  const { args, how } = lowerArguments(cx, node);
  const call = (): Register => cx.call(callee, receiver, args, node, how);
  if (!isDirectEval(node) || cx.unit.isModel || args.length === 0) return withStaticPaths(cx, node, call());

  const at = node.callee;
  const evaluate = (): Register => lowerEval(cx, node, how.spread ? cx.get(args[0], '0', at) : args[0]);
  return cx.choose(cx.binary('===', callee, cx.builtin('eval', at), at), evaluate, call, node);
}

export function lowerNew(cx: Context, node: ESTree.NewExpression): Register {
  const callee = cx.keep(lowerExpression(cx, node.callee as ESTree.Expression), node.arguments, node);
  const { args, how } = lowerArguments(cx, node);
  return withStaticPaths(cx, node, cx.construct(callee, callee, args, node, how));
}

export function lowerTaggedTemplate(cx: Context, node: ESTree.TaggedTemplateExpression): Register {
  const { expressions } = node.quasi;
  const { callee, receiver } = lowerCallee(cx, node.tag, expressions);
  const args = [lowerTemplateObject(cx, node.quasi), ...lowerOperands(cx, expressions)];
  return cx.call(callee, receiver, args, node, { spread: false, explicit: isExplicit(cx, node) });
}
