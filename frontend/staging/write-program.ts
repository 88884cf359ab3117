import type { IRFunction } from '../ir/functions.ts';
import type { SourceFile } from '../ir/sites.ts';
import type { GrowingProgram } from '../load-program.ts';
import type { Mode, Module } from '../modules/module.ts';
import { UnavailableModule } from '../modules/value-modules.ts';
import { Column, type Writer } from './bytes.ts';
import { CodeWriter } from './code-writer.ts';
import { currentText, describeResolution, digestOf, isSameText, settingsOf } from './freshness.ts';
import { functionsOf, writeModule } from './staged-modules.ts';

export const MODES = ['require', 'import'] as const;
export const STEPS = ['script', 'module', 'handler'] as const;
export const ROLES = ['source', 'part', 'glue'] as const;
export const FLAVORS = ['plain', 'generator', 'async', 'asyncGenerator'] as const;
export const CONSTRUCTIONS = ['none', 'base', 'self'] as const;

/** The loader of a module whose code the stage does not have. It is found again by the lookup of that number. */
interface Reference {
  readonly lookup: number;
  readonly mode: Mode;
}

interface Contents {
  readonly modules: readonly Module[];
  readonly functions: ReadonlySet<IRFunction>;
  readonly references: ReadonlyMap<IRFunction, Reference>;
}

const isStaged = ({ file, loaded }: Module): boolean =>
  file.kind === 'user' && loaded !== undefined && !(loaded instanceof UnavailableModule);

/** All the code of the files that have been parsed. What has not been reached is lowered now: an addition may reach it. */
function contentsOf(program: GrowingProgram, used: readonly IRFunction[]): Contents {
  const { graph, evaluated } = program;
  const modules = [...graph.modules.values()].filter(isStaged);
  const files = [...program.files, ...evaluated.compiled.flatMap(({ fn }) => fn?.site.file ?? [])];
  const written = files.flatMap((file) => file.functions);
  const functions = new Set([...written, ...program.steps, ...modules.flatMap(functionsOf)]);
  for (const { fn } of evaluated.compiled) if (fn) functions.add(fn);

  const references = new Map<IRFunction, Reference>();
  const lookups = graph.lookups.values();
  let seen = 0;
  const noteNewLookups = (): void => {
    for (; seen < graph.lookups.size; seen++) {
      const { specifier, importerPath, mode } = lookups.next().value!;
      const module = graph.resolve(specifier, importerPath, mode);
      for (const each of isStaged(module) ? [] : MODES)
        references.set(module.loader(each), { lookup: seen, mode: each });
    }
  };
  noteNewLookups();
  for (const fn of used) if (!references.has(fn)) functions.add(fn);
  for (const fn of functions) {
    const { blocks } = fn.code();
    noteNewLookups();
    for (const { instructions } of blocks) {
      for (const step of instructions) if (step.op === 'closure' && !references.has(step.fn)) functions.add(step.fn);
    }
  }
  // Lowering may have had to read further modules.
  const isComplete = [...graph.modules.values()].filter(isStaged).length === modules.length;
  return isComplete ? { modules, functions, references } : contentsOf(program, used);
}

/** A file's text is read again when the stage is. It is stored only if it has no file, or a page chose its encoding. */
function writeUserFile({ path, name, text }: SourceFile, program: GrowingProgram, out: Writer): void {
  const isInline = program.inputs.some((input) => input.path === path && input.text !== undefined);
  const current = isInline ? undefined : currentText(path);
  const isRecoded = current !== undefined && current !== text && isSameText(path, current, text);
  out.string(name);
  out.optional(isInline ? undefined : digestOf(isRecoded ? current : text), (digest) => out.string(digest));
  out.optional(isInline || isRecoded ? text : undefined, (stored) => out.string(stored));
  out.string(settingsOf(path, program.graph.resolver));
}

function writeFunction(fn: IRFunction, code: CodeWriter): void {
  const { out } = code;
  const { key, site } = fn;
  const readersName = fn.role === 'source' ? site.file.nameOf(fn) : undefined;
  const isKeyedBySite = key.startsWith(site.key);
  out.flags(fn.isTopLevel, fn.strict, fn.callable, fn.hasPrototype, isKeyedBySite);
  code.site(site);
  code.key(isKeyedBySite ? key.slice(site.key.length) : key);
  out.string(fn.name);
  out.natural(fn.length);
  out.choice(fn.role, ROLES);
  out.choice(fn.flavor, FLAVORS);
  out.choice(fn.construction, CONSTRUCTIONS);
  out.optional(readersName, (name) => out.string(name));
}

function writeStartup({ startup, cuts, evaluated }: GrowingProgram, code: CodeWriter): void {
  const { out } = code;
  for (const list of [startup.pieces, startup.entries, startup.scripts.values()])
    out.list(list, (fn) => code.function(fn));
  out.list(startup.steps, (step) => {
    out.choice(step.kind, STEPS);
    if (step.kind === 'module') code.key(step.module.key);
    else code.function(step.top);
    if (step.kind === 'handler') out.string(step.event);
  });
  out.list(cuts.list(), ({ site, reason, dropped }) => {
    out.optional(site, (place) => code.site(place));
    out.string(reason);
    out.string(dropped);
  });
  out.list(evaluated.compiled, ({ site, isDirect, text, fn }) => {
    code.site(site);
    out.flags(isDirect);
    out.string(text);
    out.optional(fn, (made) => code.function(made));
  });
}

/**
 * Writes all of a program but its syntax trees, and gives the writer through which to refer to its parts. `used` is glue
 * that it has handed out, and that none of its code may lead to.
 */
export function writeProgram(program: GrowingProgram, used: readonly IRFunction[], out: Writer): CodeWriter {
  const { sources, graph } = program;
  const { modules, functions, references } = contentsOf(program, used);
  const userFiles: SourceFile[] = [...sources.files.values()];
  const others = [...new Set([...functions].map(({ site }) => site.file))].filter(({ kind }) => kind !== 'user');
  const numbers = new Map([...functions, ...references.keys()].map((fn, index) => [fn, index]));
  const code = new CodeWriter(out, [...userFiles, ...others], numbers);

  out.list(graph.resolver.importMap, (entry) => entry.forEach((text) => out.string(text)));
  out.list(userFiles, (file) => writeUserFile(file, program, out));
  out.list(sources.unreadable, (path) => out.string(sources.nameOf(path)));
  out.list(graph.lookups.values(), ({ specifier, importerPath, mode, found }) => {
    out.string(specifier);
    out.string(sources.nameOf(importerPath));
    out.choice(mode, MODES);
    out.string(describeResolution(found));
  });
  out.list(others, ({ kind, name, text }) => {
    out.flags(kind === 'evaluated');
    code.key(name);
    out.string(text);
  });
  out.list(sources.listed, (file) => code.file(file));

  out.natural(functions.size, Column.counts);
  for (const fn of functions) writeFunction(fn, code);
  out.list(modules, (module) => writeModule(module, code));
  out.list(references.values(), ({ lookup, mode }) => {
    out.natural(lookup);
    out.choice(mode, MODES);
  });
  for (const fn of functions) code.code(fn.code());
  writeStartup(program, code);
  return code;
}
