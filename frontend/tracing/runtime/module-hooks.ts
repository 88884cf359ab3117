import type * as Fs from 'node:fs';
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import type * as Url from 'node:url';
import type { InstrumenterClient, NodeSettings } from './instrumenter-client.ts';
import type { HookData, NodeParts } from './node-hooks.ts';

interface ModuleHooks {
  readonly initialize: InitializeHook<HookData>;
  readonly resolve: ResolveHook;
  readonly load: LoadHook;
}

/** Instruments ES modules as Node loads them. A CommonJS file that one imports goes on to the CommonJS loader. */
export function createModuleHooks(
  load: (name: string) => unknown,
  settings: NodeSettings,
  parts: Omit<NodeParts, 'startRecorder'>,
): ModuleHooks {
  const { appendFileSync, readFileSync } = load('node:fs') as typeof Fs;
  const { fileURLToPath, pathToFileURL } = load('node:url') as typeof Url;
  let instrumenter: InstrumenterClient;

  const isCompiled = (url: string): boolean => settings.compiles && /^file:[^?#]*\.([cm]?ts|[jt]sx)($|[?#])/i.test(url);

  const prepare = (url: string, text: string): string =>
    instrumenter.prepare({ kind: 'file', text, path: fileURLToPath(url), goal: 'module' }).code;

  return {
    initialize({ log, nextId }) {
      const report = parts.reportingTo((line) => appendFileSync(log, line));
      instrumenter = parts.connectInstrumenter(load, settings, report, nextId);
    },
    resolve(specifier, context, next) {
      const { parentURL = '' } = context;
      const found = isCompiled(parentURL) && instrumenter.resolve(specifier, fileURLToPath(parentURL), 'import');
      return next(found ? pathToFileURL(found).href : specifier, context);
    },
    async load(url, context, next) {
      if (isCompiled(url)) {
        if (/\.cts$/i.test(fileURLToPath(url))) return { format: 'commonjs', shortCircuit: true };
        return { format: 'module', source: prepare(url, readFileSync(new URL(url), 'utf8')), shortCircuit: true };
      }
      const loaded = await next(url, context);
      const { format, source } = loaded;
      if (format !== 'module' || !source || !url.startsWith('file:')) return loaded;
      return {
        ...loaded,
        source: prepare(url, typeof source === 'string' ? source : new TextDecoder().decode(source)),
      };
    },
  };
}
