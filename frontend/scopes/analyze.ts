import type * as ESTree from 'estree';
import type { Range } from '../source-file.ts';
import type { LexicalScope, TopLevelKind } from './lexical-scope.ts';
import { resolveMentions } from './resolve.ts';
import { ScopeTree, type ScopeAnalysis } from './scope-tree.ts';
import { hasUseStrict, rangeOf } from './syntax-facts.ts';
import { walkFunction } from './walk-functions.ts';
import { walkStatements } from './walk-statements.ts';

export interface TopLevel {
  readonly kind: TopLevelKind;
  readonly fileName: string;
  readonly range: Range;
  /** The names that the host passes in, unless the code declares them itself. */
  readonly parameters?: readonly string[];
  /** The variables that other modules read. */
  readonly exported?: Iterable<string>;
  /** The scope of a direct `eval`. */
  readonly outer?: LexicalScope;
}

/** Throws an EarlyError for evaluated text that does not fit its scope. */
export function analyzeTopLevel(node: ESTree.Program, top: TopLevel): ScopeAnalysis {
  const { kind, range, parameters = [] } = top;
  const tree = new ScopeTree(top.fileName, range.start, false, top.outer);
  const role = kind === 'eval' ? 'part' : 'source';
  const name = kind === 'eval' ? '(eval)' : kind === 'handler' ? '(handler)' : '(top level)';
  tree.inFunction({ kind, name, range, role, node }, kind === 'module' || hasUseStrict(node.body), (fn) => {
    walkStatements(tree, node.body);
    for (const each of parameters) fn.scope.declare(each, 'var');
    fn.parameters = parameters.map((each) => ({ type: 'Identifier', name: each, ...range }));
    for (const each of top.exported ?? []) {
      const binding = fn.scope.bindings.get(each);
      if (binding) binding.captured = true;
    }
  });
  resolveMentions(tree);
  return tree;
}

export function analyzeModelFunction(node: ESTree.Function, fileName: string, name: string): ScopeAnalysis {
  const tree = new ScopeTree(fileName, rangeOf(node).start, true);
  walkFunction(tree, node, { kind: 'function', name });
  resolveMentions(tree);
  return tree;
}
