import { CutLog } from './cuts.ts';
import { expandEntries } from './inputs/entries.ts';
import type { IRFunction } from './ir/functions.ts';
import type { InstructionOf } from './ir/instructions.ts';
import type { Site, SourceFile } from './ir/sites.ts';
import { EvaluatedCode } from './modules/evaluated-code.ts';
import { ModuleGraph } from './modules/module-graph.ts';
import { Sources } from './modules/sources.ts';
import { Startup } from './modules/startup.ts';
import type { Host, Program, ProgramOptions } from './program.ts';

/** A file that is added to a program. */
export interface Input {
  /** Real and absolute. */
  readonly path: string;
  /** Of inline text, which has no file. */
  readonly text?: string;
  /** It is no entry, but a script or module that one will name. */
  readonly preload?: 'script' | 'module';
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

  constructor(
    readonly host: Host,
    readonly root: string,
    { parser, exclude = [], urls, notes, library = false }: Omit<ProgramOptions, 'entries' | 'host'>,
  ) {
    this.sources = new Sources(root, parser);
    this.graph = new ModuleGraph(
      host,
      this.sources,
      exclude,
      this.evaluated.noteEval.bind(this.evaluated),
      urls,
      notes,
    );
    this.startup = new Startup(host, this.sources, this.graph, this.cuts, library);
    this.main = this.startup.main();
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
    else this.startup.add(path);
    this.inputs.push(input);
  }

  moduleLoader(specifier: string, importerPath: string, mode: 'require' | 'import'): IRFunction {
    return this.graph.resolve(specifier, importerPath, mode).loader(mode);
  }

  specifiersWithPrefix(prefix: string, importerPath: string): string[] {
    return this.graph.specifiersWithPrefix(prefix, importerPath);
  }

  compile(text: string, at: InstructionOf<'eval'> | Site): IRFunction | undefined {
    return this.evaluated.compile(text, at);
  }
}

/** Reads and parses the entries; all else happens on first use. Throws an InputError that names the place. */
export function loadProgram(options: ProgramOptions): Program {
  const { host, root, paths } = expandEntries(options.entries, options.host);
  const program = new GrowingProgram(host, root, options);
  for (const path of paths) program.add({ path });
  return program;
}
