import { dirname } from 'node:path';
import type TypeScript from 'typescript';
import { isDeclarationFile, isDependency, nearestFile } from '../../inputs/file-system.ts';
import { lazyRequire } from '../../lazy-require.ts';
import { remembered } from '../remembered.ts';

type Project = TypeScript.ParsedCommandLine | undefined;

export const typeScript = (): typeof TypeScript => lazyRequire('typescript') as typeof TypeScript;

function readProject(configPath: string, listsFiles: boolean): Project {
  const ts = typeScript();
  const host = {
    ...ts.sys,
    ...(listsFiles ? {} : { readDirectory: () => [] }),
    onUnRecoverableConfigFileDiagnostic: () => {},
  };
  const components = ['vue', 'svelte'].map((extension) => ({
    extension,
    isMixedContent: true,
    scriptKind: ts.ScriptKind.Deferred,
  }));
  return ts.getParsedCommandLineOfConfigFile(configPath, undefined, host, undefined, undefined, components);
}

const filesOf = remembered((configPath) => new Set(readProject(configPath, true)?.fileNames));

/** The list is made anew when the file's folder has changed. */
const includes = (configPath: string, path: string): boolean =>
  filesOf(configPath, dirname(path)).has(path.replaceAll('\\', '/').replace(/(\.(vue|svelte))\.tsx?$/, '$1'));

const declarationsOf = remembered((configPath) => [...filesOf(configPath)].filter(isDeclarationFile));

/** The `.d.ts` files of the project around a file. */
export function declarationFilesFor(path: string): readonly string[] {
  const configPath = isDependency(path) ? undefined : nearestFile(path, 'tsconfig.json');
  return configPath ? declarationsOf(configPath) : [];
}

export interface Tsconfig {
  readonly options: TypeScript.CompilerOptions;
  /** What ts-node lays over them. */
  readonly forTsNode: TypeScript.CompilerOptions;
}

/** The nearest one. A solution file only refers to projects, and the one that includes the file has its options. */
export function tsconfigFor(path: string): Tsconfig | undefined {
  const configPath = isDependency(path) ? undefined : nearestFile(path, 'tsconfig.json', 'jsconfig.json');
  if (!configPath) return undefined;
  const ts = typeScript();
  const nearest = readProject(configPath, false);
  const referenced = nearest?.projectReferences?.map((each) => ts.resolveProjectReferencePath(each)) ?? [];
  const owner = referenced.find((each) => includes(each, path));
  const project = owner === undefined ? nearest : readProject(owner, false);
  const overrides = (project?.raw as { 'ts-node'?: { compilerOptions?: unknown } } | undefined)?.['ts-node']
    ?.compilerOptions;
  return {
    options: project?.options ?? {},
    forTsNode: ts.convertCompilerOptionsFromJson(overrides, dirname(configPath)).options,
  };
}
