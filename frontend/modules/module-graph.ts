import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { AssetModule, assetKindOf } from '../bundling/assets.ts';
import { BundledFiles } from '../bundling/bundled-files.ts';
import type { Defines } from '../bundling/conventions.ts';
import { Replacements } from '../bundling/replacements.ts';
import type { CutReason } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import { isFolder } from '../inputs/file-system.ts';
import { LEFT_OUT, Resolver, type Resolution } from '../inputs/resolver.ts';
import type { LocalCopies } from '../inputs/urls.ts';
import { NestingError } from '../limits.ts';
import { Unit, type Linker } from '../lowering/unit.ts';
import type { Host } from '../program.ts';
import { analyzeTopLevel } from '../scopes/analyze.ts';
import { TextFile, type Range } from '../source-file.ts';
import { SourceSyntaxError, type ParsedSource } from '../syntax/parse.ts';
import { EsModule, type ModuleLinker } from './es-module.ts';
import { Module, type Mode, type ModuleBody } from './module.ts';
import { describeSyntaxError, whyUnreadable, type Sources } from './sources.ts';
import { BuiltinModule, COMMONJS_PARAMETERS, CommonJsModule, JsonModule, UnavailableModule } from './value-modules.ts';

const LOADABLE = /(?<!\.d)\.([cm]?[jt]s|[jt]sx|json)$/i;

/** What a specifier has resolved to. */
export interface Lookup {
  readonly specifier: string;
  readonly importerPath: string;
  readonly mode: Mode;
  readonly found: Resolution;
}

/** The modules of a program, by what their specifiers resolve to. */
export class ModuleGraph {
  readonly resolver: Resolver;
  /** By key. */
  readonly modules = new Map<string, Module>();
  readonly lookups = new Map<string, Lookup>();
  readonly isForBrowser: boolean;
  readonly bundled: BundledFiles = new BundledFiles(this);
  readonly #replacements: Replacements;
  readonly #resolved = new Map<string, Module>();

  constructor(
    host: Host,
    private readonly sources: Sources,
    private readonly excluded: readonly string[],
    private readonly noteEval: Linker['noteEval'],
    urls: LocalCopies = {},
    define: Defines = {},
    private readonly notes?: Linker['notes'],
  ) {
    this.resolver = new Resolver(host, urls);
    this.isForBrowser = host === 'browser' || host === 'extension';
    this.#replacements = new Replacements(define);
  }

  linkerFor(importerPath: string): ModuleLinker {
    return {
      importerPath,
      notes: this.notes,
      replacements: this.#replacements,
      isBundled: () => this.bundled.has(importerPath),
      module: (specifier) => this.resolve(specifier, importerPath, 'import'),
      loader: (specifier, mode) => this.resolve(specifier, importerPath, mode).loader(mode),
      resolvePath: (specifier) => {
        const found = this.lookUp(specifier, importerPath, 'require');
        return found.kind === 'file' ? found.path : undefined;
      },
      noteEval: this.noteEval,
    };
  }

  resolve(specifier: string, importerPath: string, mode: Mode): Module {
    const question = `${mode}\0${importerPath}\0${specifier}`;
    let module = this.#resolved.get(question);
    if (!module) this.#resolved.set(question, (module = this.#find(specifier, importerPath, mode)));
    return module;
  }

  lookUp(specifier: string, importerPath: string, mode: Mode): Resolution {
    const question = `${mode}\0${importerPath}\0${specifier}`;
    const known = this.lookups.get(question);
    if (known) return known.found;
    const lookup = { specifier, importerPath, mode, found: this.resolver.resolve(specifier, importerPath, mode) };
    this.lookups.set(question, lookup);
    this.bundled.noteLookup(lookup);
    return lookup.found;
  }

  /** A module that the host runs, rather than one that is imported. `range` is that of its top level. */
  addEntry(file: TextFile, parsed: ParsedSource, isMain: boolean, range?: Range): Module {
    const key = range ? `${file.name}:${range.start}` : file.name;
    return this.#intern(key, () => new Module(key, file, (module) => this.#bodyOf(module, parsed, isMain, range)));
  }

  specifiersWithPrefix(prefix: string, importerPath: string): string[] {
    if (!/^\.\.?\//.test(prefix)) return [];
    const search = (folder: string): string[] => {
      const path = join(dirname(importerPath), folder);
      return (isFolder(path) ? readdirSync(path, { withFileTypes: true }) : []).flatMap((entry) => {
        const specifier = folder + entry.name;
        if (!specifier.startsWith(prefix)) return [];
        if (!entry.isDirectory()) return LOADABLE.test(specifier) ? [specifier] : [];
        return entry.name === 'node_modules' || entry.name.startsWith('.') ? [] : search(`${specifier}/`);
      });
    };
    return search(prefix.slice(0, prefix.lastIndexOf('/') + 1)).sort();
  }

  #intern(key: string, create: () => Module): Module {
    let module = this.modules.get(key);
    if (!module) this.modules.set(key, (module = create()));
    return module;
  }

  #withoutFile(key: string, body: ModuleBody): Module {
    return this.#intern(key, () => new Module(key, new TextFile(key, key, '', 'model'), () => body));
  }

  #empty(): Module {
    const key = '(empty module)';
    return this.#intern(
      key,
      () => new Module(key, new TextFile(key, key, '', 'model'), (module) => new JsonModule(module, {})),
    );
  }

  #unavailable(reason: CutReason, dropped: string): Module {
    return this.#withoutFile(`(${reason}: ${dropped})`, new UnavailableModule(reason, dropped));
  }

  #find(specifier: string, importerPath: string, mode: Mode): Module {
    const found = this.lookUp(specifier, importerPath, mode);
    if (found.kind === 'builtin') return this.#withoutFile(found.name, new BuiltinModule(found.name));
    const asset = this.isForBrowser ? assetKindOf(specifier, found) : undefined;
    if (asset) return this.#withoutFile(`(asset: ${asset})`, new AssetModule(asset));
    const packageName = found.kind === 'file' ? found.packageName : undefined;
    const excluded = this.excluded.find((name) => name === packageName || `${specifier}/`.startsWith(`${name}/`));
    if (excluded) return this.#unavailable('excluded-module', `the excluded package ${excluded}`);
    if (found.kind === 'missing' && found.why === LEFT_OUT) return this.#empty();
    if (found.kind === 'missing')
      return this.#unavailable('unresolved-module', `the module '${specifier}': ${found.why}`);

    return this.moduleAt(found.path);
  }

  moduleAt(path: string): Module {
    const name = this.sources.nameOf(path);
    if (this.resolver.goalOf(path) === 'addon') return this.#unavailable('native-addon', `the addon ${name}`);
    try {
      return this.#intern(name, () => new Module(name, this.sources.file(path), (module) => this.#load(module)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return this.#unavailable('unresolved-module', `the module ${name}: ${whyUnreadable(error)}`);
    }
  }

  #load(module: Module): ModuleBody {
    const { file } = module;
    const goal = this.resolver.goalOf(file.path);
    try {
      if (goal === 'json' || goal === 'addon') return new JsonModule(module, JSON.parse(file.text));
      return this.#bodyOf(module, this.sources.parse(file, goal), false);
    } catch (error) {
      if (error instanceof SourceSyntaxError) {
        return new UnavailableModule('syntax-error', `the module ${describeSyntaxError(file, error, file.name)}`);
      }
      if (error instanceof NestingError) return new UnavailableModule('syntax-error', `the module ${error.message}`);
      if (error instanceof SyntaxError)
        return new UnavailableModule('syntax-error', `the module ${file.name}: not valid JSON`);
      throw error;
    }
  }

  #bodyOf(module: Module, { ast, goal }: ParsedSource, isMain: boolean, range = module.file.range): ModuleBody {
    const { file } = module;
    const linker = this.linkerFor(file.path);
    if (goal === 'module') return new EsModule(module, ast, range, linker);
    const top = { kind: 'commonjs', fileName: file.name, range, parameters: COMMONJS_PARAMETERS } as const;
    return new CommonJsModule(new Unit(file, analyzeTopLevel(ast, top), { linker }), isMain);
  }
}
