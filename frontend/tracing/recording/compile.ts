import type TypeScript from 'typescript';
import { lazyRequire } from '../../lazy-require.ts';
import { settingsFor } from '../../syntax/desugar/settings.ts';

/** Node runs all syntax up to this version, so nothing that it could run is rewritten. */
const TARGET = 'ES2022';

/** The JavaScript for a TypeScript or JSX file, under the same settings that the analyses assume. */
export function compileForNode(text: string, path: string, goal: 'module' | 'commonjs'): string {
  const ts = lazyRequire('typescript') as typeof TypeScript;
  const settings = settingsFor(path);
  const runtimes = { classic: ts.JsxEmit.React, automatic: ts.JsxEmit.ReactJSX, development: ts.JsxEmit.ReactJSXDev };
  const compilerOptions: TypeScript.CompilerOptions = {
    target: ts.ScriptTarget[TARGET],
    module: goal === 'module' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
    esModuleInterop: settings.interop,
    // The compiler moves comments about, so those around the insertions would no longer pair up.
    removeComments: true,
    useDefineForClassFields: settings.defineFields,
    experimentalDecorators: settings.legacyDecorators,
    emitDecoratorMetadata: settings.decoratorMetadata,
    verbatimModuleSyntax: settings.keepUnusedImports && goal === 'module',
    jsx: runtimes[settings.jsxRuntime ?? (/\bimport\b[^;]*\bReact\b/.test(text) ? 'classic' : 'automatic')],
    jsxFactory: settings.jsxFactory,
    jsxFragmentFactory: settings.jsxFragment,
    jsxImportSource: settings.jsxImportSource,
  };
  // The endings .mts and .cts would overrule the goal.
  const fileName = path.replace(/\.[cm]ts$/i, '.ts');
  return ts.transpileModule(text, { compilerOptions, fileName }).outputText;
}

/** Whether it awaits at its top level, or uses `import.meta`. */
export function onlyRunsAsModule(text: string, path: string): boolean {
  if (!/\bawait\b|\bimport\s*\.\s*meta\b/.test(text)) return false;
  const ts = lazyRequire('typescript') as typeof TypeScript;
  const search = (node: TypeScript.Node, isTopLevel: boolean): boolean | undefined => {
    if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) return true;
    if (isTopLevel && (ts.isAwaitExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword)) return true;
    return ts.forEachChild(node, (child) => search(child, isTopLevel && !ts.isFunctionLike(node)));
  };
  return search(ts.createSourceFile(path, text, ts.ScriptTarget.Latest), true) ?? false;
}
