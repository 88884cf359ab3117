import { CutLog } from './cuts.ts';
import { planProgram } from './inputs/entries.ts';
import { isManifest, readExtension } from './inputs/extension.ts';
import type { IRFunction } from './ir/functions.ts';
import type { InstructionOf } from './ir/instructions.ts';
import type { Site, SourceFile } from './ir/sites.ts';
import { EvaluatedCode, SourceNeeded } from './modules/evaluated-code.ts';
import { ExtensionRealms } from './modules/extension-realms.ts';
import { asksForScript, ExtensionScripts } from './modules/extension-scripts.ts';
import { ModuleGraph } from './modules/module-graph.ts';
import { Sources } from './modules/sources.ts';
import { Startup } from './modules/startup.ts';
import type { Host, Program, ProgramOptions } from './program.ts';
import { Launcher } from './projects/launcher.ts';
import type { PlannedProgram } from './projects/plan.ts';

/** A file that is added to a program. */
export interface Input {
  /** Real and absolute. */
  readonly path: string;
  /** Of inline text, which has no file. */
  readonly text?: string;
  /** It is no entry, but a script or module that one will name. */
  readonly preload?: 'script' | 'module' | 'bundled module';
}

/** A program to which entries can be added at any time. */
export class GrowingProgram implements Program {
  readonly inputs: Input[] = [];
  readonly cuts = new CutLog();
  readonly sources: Sources;
  readonly evaluated = new EvaluatedCode((importerPath) => this.graph.linkerFor(importerPath));
  readonly graph: ModuleGraph;
  readonly startup: Startup;
  readonly main: IRFunction;
  /** Whether its first inputs came from a stage, which does not keep what a manifest says. */
  isFromStage = false;
  plan: PlannedProgram | undefined;
  readonly #extensionScripts: ExtensionScripts;

  constructor(
    readonly host: Host,
    readonly root: string,
    { parser, exclude = [], urls, define, notes, library = false }: Omit<ProgramOptions, 'entries' | 'host'>,
  ) {
    this.sources = new Sources(root, parser);
    this.graph = new ModuleGraph(
      host,
      this.sources,
      exclude,
      this.evaluated.noteEval.bind(this.evaluated),
      urls,
      define,
      notes,
    );
    this.startup = new Startup(host, this.sources, this.graph, this.cuts, library);
    this.main = this.startup.main();
    this.#extensionScripts = new ExtensionScripts(this.sources, this.startup);
  }

  get steps(): readonly IRFunction[] {
    return this.startup.pieces;
  }

  get entries(): readonly IRFunction[] {
    return this.startup.entries;
  }

  get files(): readonly SourceFile[] {
    return this.sources.listed;
  }

  /** Reads and parses the file; all else happens on first use. Throws an InputError that names the place. */
  add(input: Input): void {
    const { path, text, preload } = input;
    if (text !== undefined) this.sources.file(path, () => text);
    if (preload) this.startup.preload(path, preload);
    else if (isManifest(path)) this.#addExtension(path);
    else this.startup.add(path);
    this.inputs.push(input);
    if (this.host === 'extension' && this.inputs.length > 1 && this.inputs.some((each) => isManifest(each.path))) {
      this.cuts.add(undefined, 'unmodelled', 'that an extension has globals of its own, apart from the other entries');
    }
  }

  #addExtension(path: string): void {
    const extension = readExtension(path);
    if (this.host !== 'extension') {
      const files = extension.realms.flatMap(({ groups }) => groups.flat());
      return new Set(files.map((file) => file.path)).forEach((each) => this.startup.add(each));
    }
    const manifest = this.sources.file(path);
    this.sources.list(manifest);
    // The origins are those that the model of `runtime.getURL` gives.
    const origins = ['chrome-extension://extension/', 'moz-extension://extension/'];
    this.graph.resolver.addImportMap(new Map(origins.map((origin) => [origin, `${extension.folder}/`])));
    this.#extensionScripts.extension = extension;
    new ExtensionRealms(extension, manifest, this.startup, this.cuts).add();
  }

  get #scripts(): ExtensionScripts {
    if (this.isFromStage) throw new SourceNeeded();
    return this.#extensionScripts;
  }

  moduleLoader(specifier: string, importerPath: string, mode: 'require' | 'import'): IRFunction {
    if (asksForScript(importerPath)) return this.#scripts.loader(specifier, importerPath);
    return this.graph.resolve(specifier, importerPath, mode).loader(mode);
  }

  specifiersWithPrefix(prefix: string, importerPath: string): string[] {
    if (asksForScript(importerPath)) return this.#scripts.namesWithPrefix(prefix, importerPath, this.graph);
    return this.graph.specifiersWithPrefix(prefix, importerPath);
  }

  compile(text: string, at: InstructionOf<'eval'> | Site): IRFunction | undefined {
    return this.evaluated.compile(text, at);
  }
}

/** Reads and parses the entries; all else happens on first use. Throws an InputError that names the place. */
export function loadProgram(options: ProgramOptions): Program {
  const plan = options.planned ?? planProgram(options.entries, options);
  const exclude = [...(options.exclude ?? []), ...plan.launches.flatMap(({ provided = [] }) => provided)];
  const program = new GrowingProgram(plan.host, plan.root, { ...options, exclude });
  new Launcher(program, options.library ?? false).add(plan);
  return program;
}
