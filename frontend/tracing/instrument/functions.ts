import type * as ESTree from 'estree';
import { boundNames } from '../../scopes/syntax-facts.ts';
import type { Range } from '../../source-file.ts';
import { idOf, markOf, type Body, type Draft } from './draft.ts';
import { followWith, holding, keepingSite, walk, walkKey, walkTarget } from './expressions.ts';
import { fieldsOf, isAnonymous, isDirective, isInert, spanOf, type Node } from './nodes.ts';
import { CALLER, PREFIX, RECORDER, SEEN, SITE, TEMPORARY } from './probes.ts';
import { walkStatements } from './statements.ts';

// A function takes the current site as its caller and clears it. When it returns or is suspended it puts the site back,
// for a built-in that has more callbacks to run.

const TAKE_SITE = `var ${CALLER}=${SITE},${TEMPORARY};${SITE}=0;`;
export const RESTORE_SITE = `${SITE}=${CALLER}`;

const entryOf = (probe: number): string =>
  `${SEEN}[${CALLER}]===${idOf(probe)}||(${CALLER}=${RECORDER}.enter(${CALLER},${idOf(probe)}));`;

/** Only a function that can see its argument count has it measured. For the others, the call sites tell. */
function countReport(draft: Draft, node: ESTree.Function, span: Range, { argumentsObject }: Body): string {
  const last = node.params.at(-1);
  const rest = last?.type === 'RestElement' && last.argument.type === 'Identifier' ? last.argument.name : undefined;
  const hasArguments = node.type !== 'ArrowFunctionExpression' && !argumentsObject.isShadowed;
  let count: string;
  if (hasArguments && (argumentsObject.isUsed || rest)) count = 'arguments.length';
  else if (rest) count = `${node.params.length - 1}+${rest}.length`;
  else return '';
  const id = idOf(draft.add({ kind: 'count', ...span }));
  return `${SEEN}[${id}]===${count}+1||${RECORDER}.count(${id},${count});`;
}

/** The offset from which only punctuation and comments lead on to the body. */
function headEnd(node: ESTree.Function): number {
  const { returnType, typeParameters, id } = fieldsOf(node);
  const last = (returnType ?? node.params.at(-1) ?? typeParameters ?? id) as Node | undefined;
  return last ? spanOf(last).end : spanOf(node).start;
}

/**
 * A generator's body does not run when it is called, but its parameters do. One more can be added unseen, unless the
 * function needs its parameter list to be simple.
 */
function addReportingParameter(draft: Draft, node: ESTree.Function, probe: number, body: Body): () => boolean {
  const { params } = node;
  const names = params.flatMap((parameter) => boundNames(parameter));
  const isStrict = (node.body as ESTree.BlockStatement).body.some((each) => isDirective(each, 'use strict'));
  if (isStrict || params.at(-1)?.type === 'RestElement' || new Set(names).size < names.length) return () => false;
  const { typeParameters, id } = fieldsOf(node);
  const last = (params.at(-1) ?? typeParameters ?? id) as Node | undefined;
  const from = last ? spanOf(last).end : spanOf(node).start;
  const closing = draft.find(')', from, spanOf(node.body).start);
  const comma = params.length > 0 && draft.find(',', from, closing) < 0 ? ',' : '';
  const isAdded = (): boolean => !body.argumentsObject.isUsed;
  draft.insert(closing, () => (isAdded() ? `${comma}...{[${RECORDER}.start(${idOf(probe)})]:${PREFIX}g}` : ''));
  return isAdded;
}

function walkGeneratorBody(draft: Draft, node: ESTree.Function, probe: number, count: () => string): void {
  const block = node.body as ESTree.BlockStatement;
  const isReported = addReportingParameter(draft, node, probe, draft.body);
  // The analyses create the body's functions with the generator, so the body is never pruned as a whole.
  const started = draft.add({ kind: 'branch', ...spanOf(block), parts: [] });
  const entry = (): string => (isReported() ? '' : `${RECORDER}.enter(0,${idOf(probe)});`);
  draft.under(started, () => walkBlockBody(draft, block, () => `${entry()}${markOf(started)};${count()}`));
}

function walkBlockBody(draft: Draft, block: ESTree.BlockStatement, prologue: () => string): void {
  const { start, end } = spanOf(block);
  const directive = block.body.findLast((each) => isDirective(each));
  draft.insert(directive ? spanOf(directive).end : start + 1, () => `;${TAKE_SITE}${prologue()}`);
  walkStatements(draft, block.body);
  if (block.body.at(-1)?.type !== 'ReturnStatement') draft.insert(end - 1, `;${RESTORE_SITE}`);
}

function walkExpressionBody(draft: Draft, node: ESTree.Function, prologue: () => string): void {
  const arrow = draft.find('=>', headEnd(node), spanOf(node.body).start);
  draft.insert(arrow + 2, () => `{${TAKE_SITE}${prologue()}return ${holding(node.body)}`);
  walk(draft, node.body, 'settled');
  draft.insert(spanOf(node).end, `),${RESTORE_SITE},${TEMPORARY}}`);
}

/** `span` is the range by which the analyses know the function. For a method it includes the key. */
export function walkFunction(draft: Draft, node: ESTree.Function, span: Range): void {
  // An overload or an abstract method has no body, and the engine rejects asm.js that has been added to.
  if (!node.body) return;
  if (node.body.type === 'BlockStatement' && node.body.body.some((each) => isDirective(each, 'use asm'))) {
    return void draft.add({ kind: 'unrecorded', ...span });
  }
  if (node.type === 'FunctionDeclaration' && node.id) walkTarget(draft, node.id);
  const probe = draft.add({ kind: 'function', ...span });
  const own = { isUsed: false, isShadowed: false };
  const argumentsObject = node.type === 'ArrowFunctionExpression' ? draft.body.argumentsObject : own;
  const body: Body = { hasCaller: true, isEvaluated: false, jumps: 0, argumentsObject };
  const count = (): string => countReport(draft, node, span, body);
  draft.under(probe, () => {
    draft.inBody({ ...body, hasCaller: false, isParameter: true }, () => {
      for (const parameter of node.params) walkTarget(draft, parameter);
    });
    draft.inBody(body, () => {
      const prologue = (): string => entryOf(probe) + count();
      if (node.generator) walkGeneratorBody(draft, node, probe, count);
      else if (node.body.type === 'BlockStatement') walkBlockBody(draft, node.body, prologue);
      else walkExpressionBody(draft, node, prologue);
    });
  });
}

function walkInitializer(draft: Draft, value: Node): void {
  if (isInert(value) || isAnonymous(value)) return walk(draft, value);
  const span = spanOf(value);
  const probe = draft.add({ kind: 'branch', ...span, parts: [span] });
  keepingSite(draft, value, () => {
    draft.insert(span.start, `${markOf(probe)},`);
    draft.under(probe, () => walk(draft, value));
  });
}

export function walkClassMember(draft: Draft, node: ESTree.ClassBody['body'][number]): void {
  const inner: Body = { ...draft.body, hasCaller: false, isEvaluated: false, isParameter: false };
  if (node.type === 'StaticBlock') return draft.inBody(inner, () => walkStatements(draft, node.body));
  for (const decorator of (fieldsOf(node).decorators ?? []) as Node[]) walk(draft, decorator);
  if (node.computed) walkKey(draft, node, node.key as ESTree.Expression);
  if (node.type === 'MethodDefinition') walkFunction(draft, node.value, spanOf(node));
  else if (node.value) draft.inBody(inner, () => walkInitializer(draft, node.value!));
}

/** After an `await` the event loop is the caller. After a `yield` it is whoever asked for the next value. */
export function walkSuspension(draft: Draft, node: ESTree.AwaitExpression | ESTree.YieldExpression): void {
  const { argument } = node;
  draft.body.jumps++;
  if (!draft.body.hasCaller) return argument ? walk(draft, argument) : undefined;
  if (node.type === 'AwaitExpression') return followWith(draft, node.argument, `${RESTORE_SITE},${CALLER}=0`);
  const resume = `${CALLER}=${SITE},${SITE}=0`;
  followWith(draft, node, resume, () => {
    if (!argument) draft.insert(spanOf(node).start, `${RESTORE_SITE},`);
    else if (node.delegate) walk(draft, argument);
    else followWith(draft, argument, RESTORE_SITE);
  });
}
