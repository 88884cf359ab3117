import { basename } from 'node:path';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import type { GrowingProgram } from '../load-program.ts';
import type { Builder } from '../lowering/builder.ts';
import { glueFunction } from '../modules/glue.ts';
import { LinkedModule } from '../modules/linked-module.ts';
import type { Module } from '../modules/module.ts';
import type { Emit } from '../modules/startup.ts';
import { TextFile, type Range } from '../source-file.ts';
import { isPage } from './package-folder.ts';
import { entriesOf, hasUnknownFramework, isPlain, type Entry, type Launch, type PlannedProgram } from './plan.ts';

/** Empty if only running the module tells them. */
function exportNames(module: Module): string[] {
  const body = module.body();
  return body instanceof LinkedModule ? [...body.syntax.exports.keys()] : [];
}

/** A default export goes by the name of its file: `useCart` in `use-cart.ts`. */
const globalName = (name: string, { file }: Module): string =>
  name === 'default'
    ? basename(file.path)
        .replace(/\..*/, '')
        .replace(/[-_](\w)/g, (_, letter: string) => letter.toUpperCase())
    : name;

/**
 * Adds launches to a program. They are alternatives, so each finds the global object and the modules fresh, and none
 * depends on another coming to its end. The event loop then runs on the join of their states.
 */
export class Launcher {
  readonly #glueFile = new TextFile('(launches)', '(launches)', '', 'model');
  #places = 0;

  constructor(
    private readonly program: GrowingProgram,
    private readonly library: boolean,
  ) {}

  add(plan: PlannedProgram): void {
    const { program } = this;
    const { launches } = plan;
    const entries = entriesOf(launches);
    for (const { path, loading } of entries)
      if (loading === 'bundled' && !isPage(path)) program.graph.bundled.add(path);
    const omissions = new Set(entries.flatMap(({ path }) => program.graph.bundled.omissionsAt(path)));
    const warnings = [...plan.warnings, ...[...omissions].map((message) => ({ kind: 'tool-chain', message }) as const)];
    program.plan = { ...plan, warnings };
    const unknownTools = warnings.flatMap(({ kind, message }) => (kind === 'tool-chain' ? message : []));
    for (const gap of [...unknownTools, ...launches.flatMap(({ gaps = [] }) => gaps)])
      program.cuts.add(undefined, 'unmodelled', gap);
    if (launches.length === 1 && isPlain(launches[0]) && !hasUnknownFramework(plan))
      return launches[0].entries.forEach(({ path }) => program.add({ path }));
    const starters = launches.map((launch) => this.#starterOf(launch));
    const emitFrom = (b: Builder, index: number): void => {
      const emit = (): void => this.#run(b, starters[index]);
      if (index === starters.length - 1) emit();
      else b.ifElse(b.intrinsic('anyBoolean', [], this.#place()), emit, () => emitFrom(b, index + 1));
    };
    const start = this.#glue((b) => {
      if (hasUnknownFramework(plan)) b.helper('noteUnknownFramework', [], this.#place());
      emitFrom(b, 0);
    });
    program.startup.addGlue(start);
  }

  #starterOf({ entries, globals = [], hasRequire }: Launch): IRFunction {
    const { graph } = this.program;
    const shared = entries.flatMap(({ path, isAutoImported }) => (isAutoImported ? graph.moduleAt(path) : []));
    // Until its module has run, an auto-imported name is there, but not known.
    const names = [
      ...globals,
      ...shared.flatMap((module) => exportNames(module).map((name) => globalName(name, module))),
    ];
    // Of several scripts that are added at once, only the first is the main module.
    const steps = entries.every(({ loading, calls }) => !loading && !calls)
      ? this.program.startup.setAside(() => entries.forEach(({ path }) => this.program.add({ path })))
      : entries.flatMap((entry) => this.#stepsOf(entry));
    return this.#glue((b) => {
      for (const name of new Set(names)) this.#provide(b, name);
      if (hasRequire)
        this.#setGlobal(b, 'require', b.helper('makeRequire', [b.constant(entries[0].path, b.range)], this.#place()));
      for (const step of steps) {
        const at = this.#place();
        step(b, at);
        b.helper('runMicrotasks', [], at);
      }
    });
  }

  #stepsOf(entry: Entry): Emit[] {
    const { path, loading, calls } = entry;
    const { program } = this;
    const { startup, graph } = program;
    if (isPage(path) || !(loading || calls)) return startup.setAside(() => program.add({ path }));
    // A given file must parse. One that a tool has found among many is a cut if it does not.
    const steps = loading ? [] : startup.setAside(() => program.add({ path }));
    const module = graph.moduleAt(path);
    const { top, namespace } = module.body();
    if (top && !startup.entries.includes(top)) startup.entries.push(top);
    const load = this.#glue((b) => {
      const at = this.#place();
      const exports = b.run(module.loader(namespace ? 'import' : 'require'), at);
      const use = this.#glue((inner) => this.#emitUse(inner, entry, module));
      if (namespace) b.helper('whenLoaded', [exports, b.closure(use, NONE, at)], at);
      else b.run(use, at);
    });
    return [...steps, (b): void => this.#run(b, load)];
  }

  /** Names are spelled out where they are known, since a pre-analysis does not follow computed ones. */
  #emitUse(b: Builder, { calls, isAutoImported }: Entry, module: Module): void {
    const exports = b.run(module.body().namespace?.() ?? module.loader('require'), this.#place());
    const read = (name: string, owner = exports): Register => b.get(owner, name, this.#place());
    if (isAutoImported)
      for (const name of exportNames(module)) this.#setGlobal(b, globalName(name, module), read(name));
    if (this.library) b.helper('exerciseExports', [exports], this.#place());
    if (calls === 'all') {
      for (const name of exportNames(module)) b.helper('serveExport', [read(name)], this.#place());
      b.helper('serveAllExports', [exports], this.#place());
    }
    for (const name of typeof calls === 'object' ? calls : []) {
      const keys = name.split('.');
      const owner = keys.slice(0, -1).reduce((object, key) => read(key, object), exports);
      b.helper('serveHandler', [owner, read(keys.at(-1)!, owner)], this.#place());
      if (name === 'default' && !module.body().namespace) b.helper('serveHandler', [exports, exports], this.#place());
    }
  }

  /** The host's own global of that name stays. */
  #provide(b: Builder, name: string): void {
    const at = this.#place();
    const exists = b.binary('in', b.constant(name, at), b.builtin('globalThis', at), at);
    b.unless(exists, () => this.#setGlobal(b, name, b.builtin('unknownObject', at)));
  }

  #setGlobal(b: Builder, name: string, value: Register): void {
    const at = this.#place();
    b.set(b.builtin('globalThis', at), name, value, false, at);
  }

  #run(b: Builder, fn: IRFunction): void {
    const at = this.#place();
    b.intrinsic('runTopLevel', [b.closure(fn, NONE, at), b.builtin('globalThis', at)], at);
  }

  #glue(emit: (b: Builder) => void): IRFunction {
    const name = `(launch ${this.#place().start})`;
    return glueFunction(this.#glueFile, name, name, (b) => {
      emit(b);
      return NONE;
    });
  }

  /** Analyses tell calls apart by their sites, and glue has no text to take them from. */
  #place(): Range {
    const offset = ++this.#places;
    return { start: offset, end: offset };
  }
}
