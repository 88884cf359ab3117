import { AmdLoader, isAmdLoader } from '../amd/loader.ts';
import type { CutLog } from '../cuts.ts';
import { InputError } from '../input-error.ts';
import { isPage } from '../inputs/entries.ts';
import { isTypeScript } from '../inputs/file-system.ts';
import { readPage, type PageHandler, type PageScript } from '../inputs/page.ts';
import type { IRFunction } from '../ir/functions.ts';
import { NONE, type Register } from '../ir/instructions.ts';
import { NestingError } from '../limits.ts';
import type { Builder } from '../lowering/builder.ts';
import { Unit } from '../lowering/unit.ts';
import type { Host } from '../program.ts';
import { analyzeTopLevel } from '../scopes/analyze.ts';
import { TextFile, type Range } from '../source-file.ts';
import { readSourceText } from '../syntax/decode.ts';
import { SourceSyntaxError, type ParsedSource } from '../syntax/parse.ts';
import { EsModule } from './es-module.ts';
import { ForeignGlobals } from './foreign-globals.ts';
import { glueFunction } from './glue.ts';
import { LinkedModule } from './linked-module.ts';
import type { ModuleGraph } from './module-graph.ts';
import type { Module } from './module.ts';
import { declarePageElements } from './page-elements.ts';
import { UnorderedScripts, putInElementScope } from './page-scripts.ts';
import { describeSyntaxError, whyUnreadable, type Sources } from './sources.ts';

export type Emit = (b: Builder, at: Range) => void;

/** One thing that the host does before its event loop. */
export type Step =
  | { readonly kind: 'script'; readonly top: IRFunction }
  | { readonly kind: 'module'; readonly module: Module }
  | { readonly kind: 'handler'; readonly top: IRFunction; readonly event: string };

function asInputError<T>(file: TextFile, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    throw error instanceof SourceSyntaxError ? new InputError(describeSyntaxError(file, error)) : error;
  }
}

/** Reads the entries, and makes the function that runs them. */
export class Startup {
  readonly entries: IRFunction[] = [];
  /** Glue for the event loop and for each step, to be run in any order. */
  readonly pieces: IRFunction[] = [];
  /** The top levels of the files that are classic scripts. */
  readonly scripts = new Map<TextFile, IRFunction>();
  readonly steps: Step[] = [];
  readonly #foreignGlobals = new ForeignGlobals();
  readonly #glueFile = new TextFile('(main)', '(main)', '', 'model');
  #amd: AmdLoader | undefined;

  constructor(
    private readonly host: Host,
    private readonly sources: Sources,
    private readonly graph: ModuleGraph,
    private readonly cuts: CutLog,
    private readonly library: boolean,
  ) {
    this.#addPiece((b, at) => b.helper('runEventLoop', [], at));
    graph.scriptAt = (path) => this.scriptAt(path);
  }

  /** Has a script or module run, among the pieces only, ahead of the entry that will name it. */
  preload(path: string, kind: 'script' | 'module' | 'bundled module'): void {
    if (kind === 'bundled module') this.graph.bundled.add(path);
    if (kind !== 'script') return this.#addPiece((b, at) => runTopLevel(b, runnerOf(this.graph.moduleAt(path)), at));
    const file = this.sources.file(path);
    const parsed = asInputError(file, () => this.sources.parse(file, 'script'));
    this.#addScript(file, this.#topLevel(file, parsed, 'script', file.range));
  }

  /** Throws an InputError if the entry cannot be read or parsed. */
  add(path: string): void {
    if (isPage(path)) return this.addPage(path);
    const file = this.sources.file(path);
    const isModule = this.host === 'node' || this.graph.modules.get(file.name)?.loaded instanceof LinkedModule;
    asInputError(file, () => this.#addFile(file, isModule, () => this.#parseEntry(file)));
  }

  /** Has a function of the front end's run like a script. */
  addGlue(top: IRFunction): void {
    this.#addPiece((b, at) => runTopLevel(b, top, at));
    this.steps.push({ kind: 'script', top });
  }

  /** Keeps the steps that `add` adds out of the main function, and gives their code. */
  setAside(add: () => void): Emit[] {
    const known = this.steps.length;
    add();
    const steps = this.steps.splice(known).sort((a, b) => Number(b.kind === 'handler') - Number(a.kind === 'handler'));
    return steps.map((step) => (b, at) => this.#emitPiece(b, step, at));
  }

  /** The top level of a script that the program itself starts. Throws a SourceSyntaxError or an InputError. */
  scriptAt(path: string): IRFunction {
    const file = this.sources.file(path);
    const top =
      this.scripts.get(file) ?? this.#topLevel(file, this.sources.parse(file, 'script'), 'script', file.range);
    this.scripts.set(file, top);
    return top;
  }

  #parseEntry(file: TextFile): ParsedSource {
    const goal = this.graph.resolver.goalOf(file.path);
    if (goal === 'json' || goal === 'addon') throw new InputError(`${file.name}: not a script or module`);
    if (this.host === 'node' || /\.[cm][jt]s$/i.test(file.path)) return this.sources.parse(file, goal);
    if (isTypeScript(file.path)) {
      return this.sources.parse(file, /\b(import|exports?|require)\b/.test(file.text) ? goal : 'script');
    }
    try {
      return this.sources.parse(file, 'script');
    } catch (asScript) {
      if (!(asScript instanceof SourceSyntaxError)) throw asScript;
      try {
        return this.sources.parse(file, 'module');
      } catch (asModule) {
        throw asModule instanceof SourceSyntaxError && asModule.offset <= asScript.offset ? asScript : asModule;
      }
    }
  }

  /** A script that is included twice runs twice, but is one function. */
  #addFile(file: TextFile, isModule: boolean, parse: () => ParsedSource): void {
    const script = this.scripts.get(file);
    const module = isModule ? this.graph.modules.get(file.name) : undefined;
    if (script) return this.#addStep({ kind: 'script', top: script }, false);
    const step = module?.loaded?.top ? { kind: 'module' as const, module } : this.#stepFor(file, parse());
    if (step.kind === 'script') this.#addScript(file, step.top);
    this.#addStep(step, step.kind === 'module');
  }

  #addScript(file: TextFile, top: IRFunction): void {
    this.scripts.set(file, top);
    this.#addPiece((b, at) => this.#emitPiece(b, { kind: 'script', top }, at));
  }

  #addStep(step: Step, needsPiece = true): void {
    const top = step.kind === 'module' ? step.module.body().top : step.top;
    const isNew = top && !this.entries.includes(top);
    if (isNew) this.entries.push(top);
    const body = isNew && step.kind === 'module' ? step.module.body() : undefined;
    if (body instanceof EsModule) this.#foreignGlobals.note(body.unit.analysis);
    if (isNew && step.kind === 'module')
      for (const dropped of this.graph.bundled.omissionsAt(step.module.file.path))
        this.cuts.add(undefined, 'unmodelled', dropped);
    if (isNew && needsPiece) this.#addPiece((b, at) => this.#emitPiece(b, step, at));
    this.steps.push(step);
  }

  #addPiece(emit: Emit): void {
    const name = `(step ${this.pieces.length})`;
    const at = { start: this.pieces.length, end: this.pieces.length };
    this.pieces.push(
      glueFunction(this.#glueFile, name, name, (b) => {
        emit(b, at);
        return NONE;
      }),
    );
  }

  #emitPiece(b: Builder, step: Step, at: Range): void {
    this.#emitStep(b, step, at);
    if (this.library && step.kind === 'script') b.helper('exerciseExports', [b.builtin('globalThis', at)], at);
  }

  #emitStep(b: Builder, step: Step, at: Range): void {
    if (step.kind === 'handler') {
      b.helper('registerPageHandler', [b.constant(step.event, at), b.closure(step.top, NONE, at)], at);
      return;
    }
    const returned = runTopLevel(b, step.kind === 'module' ? runnerOf(step.module) : step.top, at);
    if (this.library && step.kind === 'module') b.ifElse(returned, () => exerciseModule(b, step.module, at));
  }

  #stepFor(file: TextFile, parsed: ParsedSource, range?: Range): Step {
    if (parsed.goal === 'script')
      return { kind: 'script', top: this.#topLevel(file, parsed, 'script', range ?? file.range) };
    return { kind: 'module', module: this.graph.addEntry(file, parsed, this.steps.length === 0, range) };
  }

  #topLevel(file: TextFile, { ast }: ParsedSource, kind: 'script' | 'handler', range: Range): IRFunction {
    this.#amd?.link(ast, file);
    const analysis = analyzeTopLevel(ast, {
      kind,
      fileName: file.name,
      range,
      parameters: kind === 'handler' ? ['event'] : [],
    });
    this.#foreignGlobals.note(analysis);
    // Whoever injects a script is told its last value.
    const unit = new Unit(file, analysis, {
      linker: this.graph.linkerFor(file.path),
      completes: this.host === 'extension',
    });
    return unit.ir(unit.root);
  }

  /** With `framesAreEntries`, the local pages that it frames are analyzed anyway. */
  addPage(path: string, { framesAreEntries = false } = {}): void {
    const { text, legacyEncoding, scripts, handlers, elements, importMap, omissions } = readPage(
      path,
      this.graph.resolver.urls,
    );
    const page = this.sources.file(path, () => text);
    this.sources.list(page);
    this.graph.resolver.addImportMap(importMap);
    for (const omission of omissions.filter(({ isLocalFrame }) => !(isLocalFrame && framesAreEntries)))
      this.cuts.add(page.site(omission, undefined), 'unmodelled', omission.dropped);
    const declarations = declarePageElements(page, elements);
    if (declarations && this.host !== 'node' && this.host !== 'none') this.addGlue(declarations);
    // Results list a file's top level as a function that starts where the file does.
    const inline = scripts.filter(({ kind }) => kind === 'inline');
    const first = Math.min(...(inline.length > 0 ? inline : handlers).map(({ start }) => start));
    const extent = ({ start, end }: Range): Range => ({ start: start === first ? 0 : start, end });
    const hasAmd = scripts.some(isAmdLoader);
    const amd = hasAmd
      ? new AmdLoader(page, this.graph.resolver.urls, this.sources, (at) => this.scriptAt(at))
      : undefined;
    this.#amd = amd ?? this.#amd;
    const add = (script: PageScript): void => {
      if (script.kind === 'inline') this.#addInlineScript(page, script, extent(script));
      else if (amd && isAmdLoader(script)) this.addGlue(amd.installer(script));
      else this.addLinkedScript(page, script, legacyEncoding);
    };
    const unordered = new UnorderedScripts(page, (glue) => this.addGlue(glue));
    const [ordered, others] = [true, false].map((wanted) =>
      scripts.filter(({ notBefore }) => (notBefore === undefined) === wanted),
    );
    for (const script of others)
      unordered.add(
        script,
        this.setAside(() => add(script)),
      );
    ordered.forEach((script, turn) => {
      const isAwaited = script.kind !== 'inline' || script.module;
      if (isAwaited && this.host === 'browser' && this.steps.every(({ kind }) => kind !== 'module'))
        unordered.waitBefore(turn, this.entries);
      if (script.kind !== 'remote') unordered.mayRunBefore(turn);
      add(script);
    });
    if (amd) this.addGlue(amd.starter());
    unordered.runAtLast();
    for (const handler of handlers) this.#addHandler(page, handler, extent(handler));
  }

  /** A browser skips a script that does not parse. It may also be one that a server fills in. */
  #addInlineScript(page: TextFile, script: PageScript, range: Range): void {
    try {
      this.#addStep(this.#stepFor(page, this.sources.parse(page, script.module ? 'module' : 'script', script), range));
    } catch (error) {
      if (!(error instanceof SourceSyntaxError)) throw error;
      const dropped = `the script ${describeSyntaxError(page, error, page.name)}`;
      this.cuts.add(page.site(script, undefined), 'syntax-error', dropped);
    }
  }

  /** What keeps the script from running is a cut, at its place in `page`. */
  addLinkedScript(page: TextFile, script: PageScript, pageEncoding?: () => string | undefined): void {
    const site = page.site(script, undefined);
    const omit = (dropped: string): void => {
      this.cuts.add(site, 'unresolved-module', dropped);
      this.addGlue(this.#foreignGlobals.provider(`(globals of ${site.key})`));
    };
    if (script.kind === 'remote') omit(`the remote script ${script.url}`);
    if (script.kind !== 'file') return;
    const name = this.sources.nameOf(script.path);
    try {
      const file = this.sources.file(script.path, (path) =>
        readSourceText(path, () => script.charset ?? pageEncoding?.()),
      );
      this.#addFile(file, script.module, () => this.sources.parse(file, script.module ? 'module' : 'script'));
    } catch (error) {
      if (error instanceof NestingError) this.cuts.add(site, 'syntax-error', `the script ${error.message}`);
      else if (error instanceof InputError) omit(`the script ${name}: ${whyUnreadable(error)}`);
      else if (error instanceof SourceSyntaxError) {
        this.cuts.add(
          site,
          'syntax-error',
          `the script ${describeSyntaxError(this.sources.file(script.path), error, name)}`,
        );
      } else throw error;
    }
  }

  #addHandler(page: TextFile, handler: PageHandler, range: Range): void {
    try {
      // Like a CommonJS module, a handler is the body of a function.
      const parsed = this.sources.parse(page, 'commonjs', handler, handler.code);
      if (handler.seesElement) putInElementScope(parsed.ast, handler);
      this.#addStep({ kind: 'handler', event: handler.event, top: this.#topLevel(page, parsed, 'handler', range) });
    } catch (error) {
      if (!(error instanceof SourceSyntaxError)) throw error;
      this.cuts.add(page.site(handler, undefined), 'syntax-error', `the ${handler.event} handler: ${error.message}`);
    }
  }

  main(): IRFunction {
    return glueFunction(this.#glueFile, '(main)', '(main)', (b) => {
      // Each step has a site of its own, which keeps apart what analyses tell apart by call site.
      const place = (index: number): Range => ({ start: index, end: index });
      this.steps.forEach((step, index) => {
        if (step.kind === 'handler') this.#emitStep(b, step, place(index));
      });
      const runs = this.steps.flatMap((step, index) => (step.kind === 'handler' ? [] : [{ step, at: place(index) }]));
      runs.forEach(({ step, at }, index) => {
        if (index > 0) b.helper('runMicrotasks', [], at);
        this.#emitStep(b, step, at);
      });
      const end = place(this.steps.length);
      if (this.library && runs.some(({ step }) => step.kind === 'script')) {
        b.helper('exerciseExports', [b.builtin('globalThis', end)], end);
      }
      b.helper('runEventLoop', [], end);
      return NONE;
    });
  }
}

const runTopLevel = (b: Builder, fn: IRFunction, at: Range): Register =>
  b.intrinsic('runTopLevel', [b.closure(fn, NONE, at), b.builtin('globalThis', at)], at);

function runnerOf(module: Module): IRFunction {
  const body = module.body();
  return body.emitRun ? module.glue('run', body.emitRun.bind(body)) : module.loader('require');
}

function exerciseModule(b: Builder, module: Module, at: Range): void {
  const exercise = (): Register =>
    module.body().namespace
      ? b.helper('exerciseNamespace', [b.run(module.loader('import'), at)], at)
      : b.helper('exerciseExports', [b.run(module.loader('require'), at)], at);
  b.tryCatch(exercise, () => {});
}
