import type * as TypeScriptEstree from '@typescript-eslint/typescript-estree';
import type * as ESTree from 'estree';
import { isTypeScript } from '../../inputs/file-system.ts';
import type { Page } from '../../inputs/page.ts';
import { lazyRequire } from '../../lazy-require.ts';
import type { Range } from '../../source-file.ts';
import { parseEvalCode, parseJavaScript } from '../../syntax/parse-javascript.ts';
import { SourceSyntaxError, forEachNode, shiftOffsets, type Goal, type ParsedSource } from '../../syntax/tree.ts';
import { Draft, idOf } from './draft.ts';
import { childrenOf, fieldsOf, isDirective, spanOf, type Node } from './nodes.ts';
import { RECORDER, SEEN, SITE, TEMPORARY, type Probe } from './probes.ts';
import { walkStatements } from './statements.ts';

export interface Instrumented {
  readonly code: string;
  readonly probes: Probe[];
}

/** Lets a script run where there is no recorder, as in a web worker. Each of its methods hands back its last argument. */
const STAND_IN =
  `typeof ${RECORDER}=='undefined'&&Object.assign(globalThis,{${SITE}:0,${TEMPORARY}:0,${SEEN}:[],` +
  `${RECORDER}:new Proxy({},{get:()=>(...all)=>all[all.length-1]})}),`;

/** With types, JSX and decorators as they are written. */
function parseAsWritten(text: string, path: string, goal: Goal | 'detect'): ParsedSource {
  const { parse, TSError } = lazyRequire('@typescript-eslint/typescript-estree') as typeof TypeScriptEstree;
  const filePath = /\.([cm]?[jt]s|[jt]sx)$/i.test(path) ? path : `${path}.js`;
  try {
    const ast = parse(text, {
      filePath,
      sourceType: goal === 'module' ? 'module' : 'script',
      range: true,
      loggerFn: false,
    });
    forEachNode(ast, (node) => void ([node.start, node.end] = node.range as [number, number]));
    return { ast: ast as unknown as ESTree.Program, goal: goal === 'detect' ? 'commonjs' : goal };
  } catch (error) {
    throw error instanceof TSError ? new SourceSyntaxError(error.message, error.index) : error;
  }
}

function parse(text: string, path: string, goal: Goal | 'detect'): ParsedSource {
  if (isTypeScript(path) || /\.jsx$/i.test(path)) return parseAsWritten(text, path, goal);
  const parsed = parseJavaScript(text, path, goal);
  const wasDesugared = 'range' in parsed.ast;
  return wasDesugared ? parseAsWritten(text, path, parsed.goal) : parsed;
}

/** The decorators of an exported class may stand before its statement. */
function startOf(statement: Node): number {
  const declaration = fieldsOf(statement).declaration as Node | null | undefined;
  const inner = declaration ? childrenOf(declaration).map(([child]) => spanOf(child).start) : [];
  return Math.min(spanOf(statement).start, ...inner);
}

function walkTopLevel(draft: Draft, { body }: ESTree.Program, { start, end }: Range, guard = ''): void {
  const first = body.find((statement) => !isDirective(statement));
  const probe = draft.add({ kind: 'top', start, end, isEmpty: !first });
  // Code that this function evaluates imports relative to this script.
  const begin = `${guard}${RECORDER}.begin(${idOf(probe)},(run,text)=>run(text))`;
  if (first) draft.insert(startOf(first), draft.statement(begin));
  draft.under(probe, () => walkStatements(draft, body, 'none'));
}

const finished = (draft: Draft): Instrumented => ({ code: draft.finish(), probes: draft.probes });

/** A script or module. Throws a SourceSyntaxError. */
export function instrumentFile(
  text: string,
  path: string,
  wanted: Goal | 'detect',
  host: 'node' | 'browser',
): Instrumented & { goal: Goal } {
  const { ast, goal } = parse(text, path, wanted);
  const draft = new Draft(text);
  draft.body = { ...draft.body, isEvaluated: goal === 'script' };
  walkTopLevel(draft, ast, { start: 0, end: text.length }, host === 'browser' ? STAND_IN : '');
  return { ...finished(draft), goal };
}

/** The text that is given to `eval` or one of its kin. Throws a SourceSyntaxError. */
export function instrumentGenerated(text: string): Instrumented {
  const draft = new Draft(text);
  draft.body = { ...draft.body, isEvaluated: true };
  walkTopLevel(draft, parseEvalCode(text).ast, { start: 0, end: text.length });
  return finished(draft);
}

const escapeAttribute = (code: string): string => code.replace(/[&"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The inline scripts of a page, and those of its handlers that are quoted and have no character references. */
export function instrumentPage({ text, scripts, handlers }: Page): Instrumented {
  const draft = new Draft(text);
  const walkPart = ({ start, end }: Range, goal: Goal | undefined): void => {
    try {
      if (!goal) return void draft.add({ kind: 'unrecorded', start, end });
      const { ast } = parse(text.slice(start, end), 'page', goal);
      shiftOffsets(ast, start);
      walkTopLevel(draft, ast, { start, end }, STAND_IN);
    } catch (error) {
      if (!(error instanceof SourceSyntaxError)) throw error;
      walkPart({ start, end }, undefined);
    }
  };
  for (const script of scripts) if (script.kind === 'inline') walkPart(script, script.module ? 'module' : 'script');
  draft.escape = escapeAttribute;
  for (const handler of handlers) {
    const { start, end, code } = handler;
    walkPart(handler, code === text.slice(start, end) && /["']/.test(text[start - 1]) ? 'commonjs' : undefined);
  }
  return finished(draft);
}
