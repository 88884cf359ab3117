import type TypeScript from 'typescript';
import { isTypeScript } from '../../inputs/file-system.ts';
import { versionOf } from '../versions.ts';
import { compilerOf, type Compiler } from './compilers.ts';
import { tsconfigFor, typeScript } from './tsconfig.ts';

/** The compiler options that change what a file does when it runs. */
export interface Settings {
  readonly compiler: Compiler;
  /** `node` leaves the choice to the package's `type`. Undefined where modules stay as they are written. */
  readonly modules?: 'commonjs' | 'node';
  /** Whether, in CommonJS, what an import takes from a module that was not compiled from an ES module is wrapped. */
  readonly interop: boolean;
  /** Whether, in CommonJS, the imports run before the statements above them. */
  readonly hoistsImports?: boolean;
  readonly customConditions?: readonly string[];
  readonly alwaysStrict?: boolean;
  /** Whether classes become functions, and `let` and `const` become `var`. */
  readonly isEs5?: boolean;
  readonly defineFields: boolean;
  readonly legacyDecorators: boolean;
  readonly decoratorMetadata: boolean;
  readonly keepUnusedImports: boolean;
  /** Undefined where the project leaves JSX to another tool. */
  readonly jsxRuntime?: 'classic' | 'automatic' | 'development';
  readonly jsxFactory?: string;
  readonly jsxFragment?: string;
  readonly jsxImportSource?: string;
}

/** Adds what other tools are told about JSX. */
export type JsxCompletion = (settings: Settings, path: string) => Settings;

const DEFAULTS: Omit<Settings, 'compiler'> = {
  interop: true,
  defineFields: true,
  legacyDecorators: false,
  decoratorMetadata: false,
  keepUnusedImports: false,
};

/** `ScriptTarget.ES5`, which newer compilers no longer offer. */
const ES5 = 1 as TypeScript.ScriptTarget;

/** What `tsc` does. Version 6 changed the defaults, so the project's own version counts. */
function settingsOfTsc(options: TypeScript.CompilerOptions, path: string): Omit<Settings, 'compiler'> {
  const ts = typeScript();
  const runtimes = new Map<TypeScript.JsxEmit | undefined, Settings['jsxRuntime']>([
    [ts.JsxEmit.React, 'classic'],
    [ts.JsxEmit.ReactJSX, 'automatic'],
    [ts.JsxEmit.ReactJSXDev, 'development'],
  ]);
  const major = versionOf('typescript', path)?.major;
  const isOld = major !== undefined && major <= 5;
  const { module, reactNamespace: factoryOwner } = options;
  const followsNode = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const target = options.target ?? (!followsNode && isOld ? ES5 : ts.ScriptTarget.Latest);
  const isCommonJs =
    module === undefined ? target <= ES5 : module === ts.ModuleKind.CommonJS || module === ts.ModuleKind.UMD;
  return {
    modules: followsNode ? 'node' : isCommonJs ? 'commonjs' : undefined,
    // Synthetic default imports promise that some tool provides them.
    interop: options.esModuleInterop ?? (options.allowSyntheticDefaultImports === true || !isOld || !isCommonJs),
    customConditions: options.customConditions,
    alwaysStrict: options.alwaysStrict ?? (major !== undefined && !isOld ? true : options.strict),
    isEs5: target <= ES5,
    defineFields: options.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
    legacyDecorators: options.experimentalDecorators ?? false,
    decoratorMetadata: options.emitDecoratorMetadata ?? false,
    keepUnusedImports: Boolean(options.verbatimModuleSyntax ?? options.preserveValueImports),
    jsxRuntime: runtimes.get(options.jsx),
    jsxFactory: options.jsxFactory ?? (factoryOwner && `${factoryOwner}.createElement`),
    jsxFragment: options.jsxFragmentFactory ?? (factoryOwner && `${factoryOwner}.Fragment`),
    jsxImportSource: options.jsxImportSource,
  };
}

/** Where a compiler differs from `tsc`. */
function differencesOf(
  compiler: Compiler,
  options: TypeScript.CompilerOptions,
  tsc: Omit<Settings, 'compiler'>,
): Partial<Settings> {
  const hasNoTarget = options.target === undefined && options.useDefineForClassFields === undefined;
  const fileByFile = { interop: true, hoistsImports: true, isEs5: false };
  switch (compiler) {
    case 'tsc':
      return {};
    case 'ts-node':
      return { modules: tsc.modules ?? 'commonjs', isEs5: tsc.isEs5 && !hasNoTarget };
    case 'tsx':
      return {
        ...fileByFile,
        modules: 'node',
        decoratorMetadata: false,
        defineFields: tsc.defineFields || hasNoTarget,
      };
    case 'transpiler':
      return fileByFile;
    case 'bundler':
      return { ...fileByFile, modules: undefined };
    case 'node':
      return {
        ...DEFAULTS,
        ...fileByFile,
        keepUnusedImports: true,
        alwaysStrict: false,
        customConditions: undefined,
        modules: tsc.modules === 'node' ? 'node' : undefined,
      };
  }
}

/** By the nearest tsconfig.json, and by the tool that the nearest package.json runs. */
export function settingsFor(path: string): Settings {
  const tsconfig = tsconfigFor(path);
  const emits =
    tsconfig?.options.outDir !== undefined && !tsconfig.options.noEmit && !tsconfig.options.emitDeclarationOnly;
  const compiler = isTypeScript(path) ? compilerOf(path, emits) : 'tsc';
  const options = { ...tsconfig?.options, ...(compiler === 'ts-node' && tsconfig?.forTsNode) };
  const tsc = tsconfig ? settingsOfTsc(options, path) : DEFAULTS;
  return { ...tsc, ...differencesOf(compiler, options, tsc), compiler };
}
