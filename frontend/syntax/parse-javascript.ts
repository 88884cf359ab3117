import type { TSESTree } from '@typescript-eslint/typescript-estree';
import type * as ESTree from 'estree';
import { isParseError, parse, type Options } from 'meriyah';
import { desugar } from './desugar/index.ts';
import type { JsxCompletion } from './desugar/settings.ts';
import { isAmbiguousFlow, mayBeFlow, withoutFlowTypes } from './flow.ts';
import { SourceSyntaxError, shiftOffsets, type AnyNode, type Goal, type ParsedSource } from './tree.ts';

const OPTIONS: Options = {
  webcompat: true,
  lexical: true,
  ranges: { start: true, end: true },
  // The analyzed program may target a newer engine than the one that runs the analysis.
  validateRegex: false,
};

function parseAs(text: string, goal: Goal, options?: Options): ESTree.Program {
  try {
    return parse(text, { ...OPTIONS, ...options, sourceType: goal }) as ESTree.Program;
  } catch (error) {
    if (!isParseError(error)) throw error;
    // Node 20 still takes `assert` where the standard has `with`.
    const [before, after] = [text.slice(0, error.start), text.slice(error.start)];
    if (goal === 'module' && /^assert\s*\{/.test(after))
      return parseAs(`${before}with  ${after.slice(6)}`, goal, options);
    throw new SourceSyntaxError(error.description, error.start);
  }
}

/** The first attempt that parses. If none does, the one that got furthest has the most telling error. */
function firstToParse<T>(attempts: readonly (() => T)[]): T {
  const errors: SourceSyntaxError[] = [];
  for (const attempt of attempts) {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof SourceSyntaxError)) throw error;
      errors.push(error);
    }
  }
  throw errors.reduce((best, error) => (error.offset > best.offset ? error : best));
}

/** Like Node, `detect` takes a file for CommonJS unless it only parses as a module. */
function parseStandard(text: string, goal: Goal | 'detect', options?: Options): ParsedSource {
  const goals: Goal[] = goal === 'detect' ? ['commonjs', 'module'] : [goal];
  return firstToParse(goals.map((each) => () => ({ ast: parseAs(text, each, options), goal: each })));
}

/** Meriyah reads `using` declarations unasked. A false alarm only costs time. */
const USING = /(?:^|[;{}():]|\*\/|\bawait)[ \t]*using[ \t]+[\p{ID_Continue}$]+\s*(=|of\b)/mu;

/** Only code that is not standard, for its decorators or JSX, pays for desugaring. */
function parseUntyped(text: string, path: string, goal: Goal | 'detect', jsx?: JsxCompletion): ParsedSource {
  const standard = (): ParsedSource => parseStandard(text, goal);
  const extended = (): ParsedSource => {
    const parsed = parseStandard(text, goal, { next: true, jsx: /\.[cm]?js$/i.test(path), ranges: true });
    return desugar(parsed.ast as TSESTree.Program, text, path, parsed.goal, jsx);
  };
  return firstToParse(text.includes('using') && USING.test(text) ? [extended] : [standard, extended]);
}

export function parseJavaScript(text: string, path: string, goal: Goal | 'detect', jsx?: JsxCompletion): ParsedSource {
  const asFlow = (): ParsedSource => parseUntyped(withoutFlowTypes(text), path, goal, jsx);
  if (isAmbiguousFlow(text)) return firstToParse([asFlow, () => parseUntyped(text, path, goal, jsx)]);
  try {
    return parseUntyped(text, path, goal, jsx);
  } catch (error) {
    if (error instanceof SourceSyntaxError && /\.[cm]?js$/i.test(path) && mayBeFlow(text, path)) return asFlow();
    throw error;
  }
}

/** Parses `text` as the body of the only method in `prefix`, where `super` and `new.target` are legal. */
function parseInMethod(text: string, prefix: string): ESTree.Program {
  // Only the lexical checks know about private names, which the code around the `eval` declares.
  const wrapper = parseAs(`${prefix}${text}\n}})`, 'script', { lexical: false });
  const { expression } = wrapper.body[0] as ESTree.ExpressionStatement;
  const members = expression.type === 'ClassExpression' ? expression.body.body : [];
  const [method] = expression.type === 'ObjectExpression' ? expression.properties : members;
  const body = (method as ESTree.MethodDefinition | undefined)?.value.body as AnyNode | undefined;
  if (body?.end !== prefix.length + text.length + 2) throw new SourceSyntaxError("Unexpected token: '}'", 0);
  shiftOffsets(body, -prefix.length);
  return { type: 'Program', sourceType: 'script', body: body.body, start: 0, end: text.length } as ESTree.Program;
}

/** The text of a direct `eval`, which may use the `super`, `new.target` and private names of the code around it. */
export function parseEvalCode(text: string): ParsedSource {
  try {
    return parseStandard(text, 'script');
  } catch (error) {
    if (!(error instanceof SourceSyntaxError) || !/super|new\.target|private/i.test(error.message)) throw error;
    const prefixes = ['({m(){', '(class extends Object{constructor(){'];
    return { ast: firstToParse(prefixes.map((prefix) => () => parseInMethod(text, prefix))), goal: 'script' };
  }
}
