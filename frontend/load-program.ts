import { CutLog } from './cuts.ts';
import { expandEntries } from './inputs/entries.ts';
import { EvaluatedCode } from './modules/evaluated-code.ts';
import { ModuleGraph } from './modules/module-graph.ts';
import { Sources } from './modules/sources.ts';
import { Startup } from './modules/startup.ts';
import type { Program, ProgramOptions } from './program.ts';

/** Reads and parses the entries; all else happens on first use. Throws an InputError that names the place. */
export function loadProgram(options: ProgramOptions): Program {
  const { host, root, paths } = expandEntries(options.entries, options.host);
  const cuts = new CutLog();
  const sources = new Sources(root, options.parser);
  const evaluated: EvaluatedCode = new EvaluatedCode((importerPath) => graph.linkerFor(importerPath));
  const graph = new ModuleGraph(host, sources, options.exclude ?? [], evaluated.noteEval.bind(evaluated), options.urls);
  const startup = new Startup(host, sources, graph, cuts);
  for (const path of paths) startup.add(path);
  return {
    host,
    root,
    main: startup.main(options.library ?? false),
    entries: startup.entries,
    files: sources.listed,
    cuts,
    moduleLoader: (specifier, importerPath, mode) => graph.resolve(specifier, importerPath, mode).loader(mode),
    specifiersWithPrefix: (prefix, importerPath) => graph.specifiersWithPrefix(prefix, importerPath),
    compile: (text, at) => evaluated.compile(text, at),
  };
}
