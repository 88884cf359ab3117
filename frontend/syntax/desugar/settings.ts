import { join } from 'node:path';
import type TypeScript from 'typescript';
import { enclosingFolders, isDependency, isFile, nearestFile } from '../../inputs/file-system.ts';
import { lazyRequire } from '../../lazy-require.ts';
import { readDataText } from '../decode.ts';

/** The compiler options that change what a file does when it runs. */
export interface Settings {
  /** `node` leaves the choice to the package's `type`. Undefined where modules stay as they are written. */
  readonly modules?: 'commonjs' | 'node';
  readonly alwaysStrict?: boolean;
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

const DEFAULTS: Settings = {
  defineFields: true,
  legacyDecorators: false,
  decoratorMetadata: false,
  keepUnusedImports: false,
};

/** A solution file only refers to projects, and the one that includes the file has its options. */
function compilerOptions(ts: typeof TypeScript, configPath: string, path: string): TypeScript.CompilerOptions {
  const read = (config: string, listFiles: boolean): TypeScript.ParsedCommandLine | undefined =>
    ts.getParsedCommandLineOfConfigFile(config, undefined, {
      ...ts.sys,
      ...(listFiles ? {} : { readDirectory: () => [] }),
      onUnRecoverableConfigFileDiagnostic: () => {},
    });
  const nearest = read(configPath, false);
  const referenced = nearest?.projectReferences?.map((each) => read(ts.resolveProjectReferencePath(each), true));
  const owner = referenced?.find((project) => project?.fileNames.includes(path.replaceAll('\\', '/')));
  return (owner ?? nearest)?.options ?? {};
}

/** `ScriptTarget.ES5`, which newer compilers no longer offer. */
const ES5 = 1 as TypeScript.ScriptTarget;

/** Up to version 5 that is the compiler's default target. The version is the one that the project asks for. */
function defaultsToEs5(configPath: string): boolean {
  const manifests = enclosingFolders(configPath)
    .map((folder) => join(folder, 'package.json'))
    .filter(isFile);
  for (const manifest of manifests) {
    const major = /"typescript"\s*:\s*"\D*(\d+)/.exec(readDataText(manifest))?.[1];
    if (major !== undefined) return Number(major) <= 5;
  }
  return false;
}

/** By the nearest tsconfig.json. It is read with the compiler that the parser has already loaded. */
export function settingsFor(path: string): Settings {
  const configPath = isDependency(path) ? undefined : nearestFile(path, 'tsconfig.json', 'jsconfig.json');
  if (!configPath) return DEFAULTS;
  const ts = lazyRequire('typescript') as typeof TypeScript;
  const options = compilerOptions(ts, configPath, path);
  const runtimes = new Map<TypeScript.JsxEmit | undefined, Settings['jsxRuntime']>([
    [ts.JsxEmit.React, 'classic'],
    [ts.JsxEmit.ReactJSX, 'automatic'],
    [ts.JsxEmit.ReactJSXDev, 'development'],
  ]);
  const { module } = options;
  const followsNode = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const target = options.target ?? (!followsNode && defaultsToEs5(configPath) ? ES5 : ts.ScriptTarget.Latest);
  const isCommonJs = module === undefined ? target <= ES5 : module === ts.ModuleKind.CommonJS;
  const factoryOwner = options.reactNamespace;
  return {
    modules: followsNode ? 'node' : isCommonJs ? 'commonjs' : undefined,
    alwaysStrict: options.alwaysStrict ?? options.strict,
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
