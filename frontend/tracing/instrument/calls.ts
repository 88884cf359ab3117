import type * as ESTree from 'estree';
import { isDirectEval, staticKey, stringValue } from '../../scopes/syntax-facts.ts';
import { idOf, type Draft } from './draft.ts';
import { followWith, unlessNumber, walk, walkChainEnd, type Position } from './expressions.ts';
import { fieldsOf, isInert, spanOf, untyped, type Node } from './nodes.ts';
import { CAPACITY, RECORDER, SITE } from './probes.ts';

// A call stores its id in the current site once its arguments have been evaluated, and the callee reads it from there.
// The callee expression stays as it is, and with it the receiver, a direct `eval`, and the text of a TypeError.

type Call = ESTree.SimpleCallExpression | ESTree.NewExpression;

const CLEAR = `${SITE}=0`;

const siteOf = (probe: number, position: Position): string => idOf(position === 'link' ? probe + CAPACITY : probe);

function nameOf(callee: Node): string | undefined {
  if (callee.type === 'MemberExpression') return staticKey(callee.property, callee.computed);
  return callee.type === 'Identifier' ? callee.name : undefined;
}

const isPath = (node: Node): boolean =>
  node.type === 'MemberExpression' ? !node.computed && isPath(node.object) : isInert(node);

/** Has the site cleared after the call, unless its position sees to that or forbids it. */
function clearingAfter(draft: Draft, node: Node, position: Position, walkInside: () => void): void {
  if (position === 'link') draft.links++;
  if (position === 'value') followWith(draft, node, CLEAR, walkInside);
  else walkInside();
}

function walkLastArgument(draft: Draft, node: Node, site: string): void {
  if (node.type === 'SpreadElement') {
    draft.surround(spanOf(node.argument), `${RECORDER}.spread(${site},(`, '))', () => walk(draft, node.argument));
  } else if (isInert(node)) draft.surround(spanOf(node), `(${SITE}=${site},`, ')', () => walk(draft, node));
  else followWith(draft, node, `${SITE}=${site}`);
}

/** `afterLink` says that a call in the callee may have left its site behind. */
function walkArguments(draft: Draft, args: readonly Node[], site: string, afterLink: boolean): void {
  const firstActive = afterLink ? args.find((arg) => !isInert(arg)) : undefined;
  for (const arg of args) {
    const walkOne = (): void => (arg === args.at(-1) ? walkLastArgument(draft, arg, site) : walk(draft, arg));
    if (arg !== firstActive) walkOne();
    else draft.surround(spanOf(arg.type === 'SpreadElement' ? arg.argument : arg), `(${CLEAR},`, ')', walkOne);
  }
}

/** Spreading nothing is the one way to run code between reading a method and calling it. */
function fillEmptyArguments(draft: Draft, node: Call, site: string): void {
  const { end } = spanOf(node);
  const nothing = `...(${SITE}=${site},[])`;
  const calleeEnd = spanOf((fieldsOf(node).typeArguments as Node | undefined) ?? node.callee).end;
  if (node.type === 'NewExpression' && draft.find('(', calleeEnd, end) < 0) draft.insert(end, `(${nothing})`);
  else draft.insert(end - 1, nothing);
}

function walkDirectEval(draft: Draft, [text, ...others]: readonly Node[], probe: number): void {
  draft.surround(spanOf(text), `${RECORDER}.direct(${idOf(probe)},eval,(`, '))', () => walk(draft, text));
  for (const other of others) walk(draft, other);
}

/** In `table[name]()` the name is reported beforehand, so that a TypeError still quotes `table[name]`. */
function reportOfKey(draft: Draft, callee: Node): string | undefined {
  if (callee.type !== 'MemberExpression' || !callee.computed || callee.optional) return undefined;
  if (callee.property.type !== 'Identifier' || !isPath(callee.object)) return undefined;
  const { name } = callee.property;
  return `typeof ${name}${unlessNumber(draft.add({ kind: 'key', ...spanOf(callee), within: draft.within }), name)}`;
}

export function walkCall(draft: Draft, node: Call, position: Position, inChain = false): void {
  const args: readonly Node[] = node.arguments;
  const callee = untyped(node.callee);
  const probe = draft.add({
    kind: 'call',
    ...spanOf(node),
    within: draft.within,
    constructs: node.type === 'NewExpression',
    name: nameOf(callee),
    argumentCount: args.some(({ type }) => type === 'SpreadElement') ? null : args.length,
    takesLiteral: stringValue(args[0]) !== undefined,
  });
  const site = siteOf(probe, position);
  const mayPrefix = position !== 'link' && !inChain;
  const keyReport = mayPrefix ? reportOfKey(draft, callee) : undefined;
  const setsSiteFirst = mayPrefix && args.length === 0 && isInert(callee);
  const prefix = setsSiteFirst ? `${SITE}=${site}` : keyReport;

  const walkParts = (): void => {
    const linksBefore = draft.links;
    if (keyReport) walk(draft, (callee as ESTree.MemberExpression).object);
    else if (callee.type !== 'Identifier' || (node as ESTree.SimpleCallExpression).optional)
      walk(draft, callee, 'link');
    if (args.length === 0) return setsSiteFirst ? undefined : fillEmptyArguments(draft, node, site);
    const evaluates = node.type === 'CallExpression' && isDirectEval(node) && args[0].type !== 'SpreadElement';
    if (evaluates) walkDirectEval(draft, args, probe);
    else walkArguments(draft, args, site, draft.links > linksBefore);
  };
  clearingAfter(draft, node, position, () =>
    prefix ? draft.surround(spanOf(node), `(${prefix},`, ')', walkParts) : walkParts(),
  );
}

export function walkChain(draft: Draft, node: ESTree.ChainExpression, position: Position): void {
  const inner = position === 'link' ? 'link' : 'settled';
  const end = untyped(node.expression);
  clearingAfter(draft, node, position, () =>
    end.type === 'CallExpression' ? walkCall(draft, end, inner, true) : walkChainEnd(draft, end, inner),
  );
}

export function walkTaggedTemplate(draft: Draft, node: ESTree.TaggedTemplateExpression, position: Position): void {
  const { tag, quasi } = node;
  const { expressions } = quasi;
  // Without a substitution there is no place to set the site once the tag has been evaluated.
  if (expressions.length === 0 && (position === 'link' || !isPath(tag))) {
    return clearingAfter(draft, node, position, () => walk(draft, tag, 'link'));
  }
  const probe = draft.add({
    kind: 'call',
    ...spanOf(node),
    within: draft.within,
    constructs: false,
    name: nameOf(tag),
    argumentCount: expressions.length + 1,
    takesLiteral: false,
  });
  const site = siteOf(probe, position);
  clearingAfter(draft, node, position, () => {
    if (expressions.length === 0) return draft.surround(spanOf(node), `(${SITE}=${site},`, ')', () => walk(draft, tag));
    const linksBefore = draft.links;
    walk(draft, tag, 'link');
    walkArguments(draft, expressions, site, draft.links > linksBefore);
  });
}

export function walkImport(draft: Draft, node: ESTree.ImportExpression): void {
  const probe = draft.add({ kind: 'import', ...spanOf(node), takesLiteral: stringValue(node.source) !== undefined });
  draft.surround(spanOf(node.source), `${RECORDER}.imports(${idOf(probe)},(`, '))', () => walk(draft, node.source));
  if (node.options) walk(draft, node.options);
}
