import { AssetModule, WorkerModule, treatmentOf, type Treatment } from '../bundling/assets.ts';
import { BundledFiles } from '../bundling/bundled-files.ts';
import { PLAIN_FILE, type Defines } from '../bundling/conventions.ts';
import type { CutReason } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import { Resolver, type Resolution } from '../inputs/resolver.ts';
import { LEFT_OUT } from '../inputs/searchers.ts';
import type { LocalCopies } from '../inputs/urls.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NestingError } from '../limits.ts';
import { Unit, type Linker } from '../lowering/unit.ts';
import type { Host } from '../program.ts';
import { analyzeTopLevel } from '../scopes/analyze.ts';
import { TextFile, type Range } from '../source-file.ts';
import { isForeignLanguage } from '../syntax/languages.ts';
import { SourceSyntaxError, type ParsedSource } from '../syntax/parse.ts';
import { ComputedModules, isComputedRequest } from './computed-modules.ts';
import { EsModule, type ModuleLinker } from './es-module.ts';
import { asImporter, namesWithPrefix } from './file-lists.ts';
import { LinkedModule } from './linked-module.ts';
import { Module, type Mode, type ModuleBody } from './module.ts';
import { describeSyntaxError, whyUnreadable, type Sources } from './sources.ts';
import { BuiltinModule, COMMONJS_PARAMETERS, CommonJsModule, JsonModule, UnavailableModule } from './value-modules.ts';
import { ExternalModule, GuessedModule, HookableModule, ModuleCopy } from './wrapped-modules.ts';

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
  readonly bundled: BundledFiles;
  /** The top level of a file that is run as a classic script. Whoever starts those says how to find it. */
  scriptAt!: (path: string) => IRFunction;
  readonly #computed: ComputedModules;
  readonly #resolved = new Map<string, Module>();
  /** The query and fragment under which each module was first imported. */
  readonly #suffixes = new Map<Module, string>();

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
    this.bundled = new BundledFiles(this, define);
    this.#computed = new ComputedModules(this, sources.root);
  }

  nameOf(path: string): string {
    return this.sources.nameOf(path);
  }

  linkerFor(importerPath: string): ModuleLinker {
    const { bundled } = this;
    return {
      importerPath,
      isForBrowser: this.isForBrowser,
      notes: this.notes,
      replacements: bundled.replacementsAt(importerPath),
      isBundled: () => bundled.has(importerPath),
      mayRequire: () => bundled.mayRequire(importerPath),
      interop: () => bundled.interopAt(importerPath),
      workingFolder: () => this.#computed.workingFolder,
      placesOf: (specifier) => this.resolver.placesOf(specifier, importerPath),
      guessed: (parts, mode, from = importerPath) => this.#computed.guessed(parts, asImporter(from), mode),
      namespaceOf: (specifier) => {
        const module = this.resolve(specifier, importerPath, 'import');
        const body = module.body();
        return body instanceof LinkedModule && body.isAsync() ? body.namespace() : module.loader('import');
      },
      module: (specifier) => this.resolve(specifier, importerPath, 'import'),
      loader: (specifier, mode) => this.resolve(specifier, importerPath, mode).loader(mode),
      resolvePath: (specifier) => {
        const found = this.lookUp(specifier, importerPath, 'require');
        return found.kind === 'file' ? found.path : undefined;
      },
      noteEval: this.noteEval,
    };
  }

  resolve(specifier: string, importer: string, mode: Mode): Module {
    if (isComputedRequest(importer)) return this.#computed.resolve(specifier, importer);
    const importerPath = asImporter(importer);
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
    if (isComputedRequest(importerPath)) return this.#computed.namesWithPrefix(prefix, importerPath);
    return namesWithPrefix(prefix, asImporter(importerPath), this.bundled.takesAssets(asImporter(importerPath)));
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
    const build = this.resolver.builds.of(importerPath);
    const external = this.isForBrowser ? build?.settings.externals.get(specifier) : undefined;
    if (external) return this.#withoutFile(`(external: ${external})`, new ExternalModule(external));
    const treatment = this.bundled.takesAssets(importerPath) ? treatmentOf(specifier, found, build) : undefined;
    const isFollowed = typeof treatment === 'object' && found.kind === 'file' && isForeignLanguage(found.path);
    if (treatment && !isFollowed) return this.#treated(treatment, specifier, found);
    const names = found.kind === 'file' ? [found.packageName, this.#declaredName(found)] : [];
    const excluded = this.excluded.find((name) => names.includes(name) || `${specifier}/`.startsWith(`${name}/`));
    if (excluded) return this.#unavailable('excluded-module', `the excluded package ${excluded}`);
    if (found.kind === 'missing') return found.why === LEFT_OUT ? this.#empty() : this.#missing(specifier, found.why);
    if (build?.bundler && build.isInCharge && !PLAIN_FILE.test(found.path) && !isForeignLanguage(found.path))
      return this.#unavailable('unmodelled', `what a plug-in or loader makes of ${this.nameOf(found.path)}`);

    const module = this.moduleAt(found.path);
    if (module.file.kind !== 'user' || (this.isForBrowser && mode === 'require')) return module;
    if (mode === 'import') return this.#instanceOf(module, found.suffix);
    if (!PLAIN_FILE.test(found.path)) return this.#withoutFile(`(hookable ${module.key})`, new HookableModule(module));
    return found.isGuess ? this.#withoutFile(`(perhaps ${module.key})`, new GuessedModule(module)) : module;
  }

  /** A package that is installed under an alias says what it is. */
  #declaredName({ path, packageName }: Extract<Resolution, { kind: 'file' }>): unknown {
    return packageName && this.excluded.length > 0 ? this.resolver.manifests.of(path).fields.name : undefined;
  }

  #missing(specifier: string, why: string): Module {
    const dropped = `the module '${specifier}': ${why}`;
    const body = new UnavailableModule('unresolved-module', dropped, specifier);
    return this.#withoutFile(`(unresolved-module: ${dropped})`, body);
  }

  #treated(treatment: Treatment, specifier: string, found: Resolution): Module {
    if (typeof treatment !== 'string')
      return this.#unavailable('unmodelled', `what the loader ${treatment.loader} makes of '${specifier}'`);
    const isScript = treatment === 'worker' || treatment === 'shared worker' || treatment === 'script url';
    if (isScript && found.kind === 'file' && PLAIN_FILE.test(found.path) && this.isForBrowser)
      return this.#withoutFile(`(${treatment}: ${this.nameOf(found.path)})`, new WorkerModule(found.path, treatment));
    if (isScript && treatment !== 'script url') return this.#missing(specifier, 'its worker cannot be started');
    const kind = isScript ? 'string' : treatment;
    return this.#withoutFile(`(asset: ${kind})`, new AssetModule(kind));
  }

  /** An ES module runs once for each URL that it is imported by. */
  #instanceOf(module: Module, suffix: string): Module {
    if (!this.#suffixes.has(module)) this.#suffixes.set(module, suffix);
    if (this.#suffixes.get(module) === suffix || !(module.body() instanceof LinkedModule)) return module;
    const key = `(${module.key}${suffix || '?'})`;
    return this.#intern(key, () => new ModuleCopy(key, module));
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
      const parsed = this.sources.parse(file, goal);
      const isNative = goal === 'detect' && parsed.goal === 'commonjs' && this.bundled.runsAsEsModule(file);
      return this.#bodyOf(module, (isNative && this.#asEsModule(file)) || parsed, false);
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

  /** The top level of a classic script whose variables are its own, as those of a worker are. Throws if it is none. */
  enclosedScriptAt(path: string): IRFunction {
    const file = this.sources.file(path);
    if (this.sources.listed.includes(file)) return this.scriptAt(path);
    const top = { kind: 'commonjs', fileName: file.name, range: file.range } as const;
    const unit = new Unit(file, analyzeTopLevel(this.sources.parse(file, 'script').ast, top), {
      linker: this.linkerFor(path),
    });
    return unit.ir(unit.root);
  }

  #asEsModule(file: TextFile): ParsedSource | undefined {
    try {
      return this.sources.parse(file, 'module');
    } catch (error) {
      if (error instanceof SourceSyntaxError) return undefined;
      throw error;
    }
  }

  #bodyOf(module: Module, { ast, goal }: ParsedSource, isMain: boolean, range = module.file.range): ModuleBody {
    const { file } = module;
    const linker = this.linkerFor(file.path);
    if (goal === 'module') return new EsModule(module, ast, range, linker);
    const top = { kind: 'commonjs', fileName: file.name, range, parameters: COMMONJS_PARAMETERS } as const;
    return new CommonJsModule(
      new Unit(file, analyzeTopLevel(ast, top), { linker }),
      isMain,
      this.bundled.takesAssets(file.path),
    );
  }
}
