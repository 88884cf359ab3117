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
import { glueFunction } from './glue.ts';
import type { ModuleGraph } from './module-graph.ts';
import type { Module } from './module.ts';
import { describeSyntaxError, whyUnreadable, type Sources } from './sources.ts';

/** One thing that the host does before its event loop. */
type Step =
  | { readonly kind: 'script'; readonly top: IRFunction }
  | { readonly kind: 'module'; readonly module: Module; readonly run: IRFunction }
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
  readonly #steps: Step[] = [];
  readonly #fileSteps = new Map<TextFile, Step>();

  constructor(
    private readonly host: Host,
    private readonly sources: Sources,
    private readonly graph: ModuleGraph,
    private readonly cuts: CutLog,
  ) {}

  /** Throws an InputError if the entry cannot be read or parsed. */
  add(path: string): void {
    if (isPage(path)) return this.#addPage(path);
    const file = this.sources.file(path);
    asInputError(file, () => this.#addFile(file, () => this.#parseEntry(file)));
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
  #addFile(file: TextFile, parse: () => ParsedSource): void {
    const step = this.#fileSteps.get(file) ?? this.#stepFor(file, parse());
    this.#fileSteps.set(file, step);
    this.#steps.push(step);
  }

  #stepFor(file: TextFile, parsed: ParsedSource, range?: Range): Step {
    if (parsed.goal === 'script')
      return { kind: 'script', top: this.#topLevel(file, parsed, 'script', range ?? file.range) };
    const module = this.graph.addEntry(file, parsed, this.#steps.length === 0, range);
    const body = module.body();
    if (body.unit) this.entries.push(body.unit.ir(body.unit.root));
    return {
      kind: 'module',
      module,
      run: body.emitRun ? module.glue('run', body.emitRun.bind(body)) : module.loader('require'),
    };
  }

  #topLevel(file: TextFile, { ast }: ParsedSource, kind: 'script' | 'handler', range: Range): IRFunction {
    const analysis = analyzeTopLevel(ast, {
      kind,
      fileName: file.name,
      range,
      parameters: kind === 'handler' ? ['event'] : [],
    });
    const unit = new Unit(file, analysis, { linker: this.graph.linkerFor(file.path) });
    this.entries.push(unit.ir(unit.root));
    return unit.ir(unit.root);
  }

  #addPage(path: string): void {
    const { text, legacyEncoding, scripts, handlers, importMap, omissions } = readPage(path, this.graph.resolver.urls);
    const page = this.sources.file(path, () => text);
    this.sources.list(page);
    this.graph.resolver.addImportMap(importMap);
    for (const omission of omissions) this.cuts.add(page.site(omission, undefined), 'unmodelled', omission.dropped);
    // Results list a file's top level as a function that starts where the file does.
    const inline = scripts.filter(({ kind }) => kind === 'inline');
    const first = Math.min(...(inline.length > 0 ? inline : handlers).map(({ start }) => start));
    const extent = ({ start, end }: Range): Range => ({ start: start === first ? 0 : start, end });
    for (const script of scripts) {
      if (script.kind !== 'inline') this.#addLinkedScript(page, script, legacyEncoding);
      else {
        const parsed = asInputError(page, () => this.sources.parse(page, script.module ? 'module' : 'script', script));
        this.#steps.push(this.#stepFor(page, parsed, extent(script)));
      }
    }
    for (const handler of handlers) this.#addHandler(page, handler, extent(handler));
  }

  #addLinkedScript(page: TextFile, script: PageScript, pageEncoding: () => string | undefined): void {
    const site = page.site(script, undefined);
    if (script.kind === 'remote') this.cuts.add(site, 'unresolved-module', `the remote script ${script.url}`);
    if (script.kind !== 'file') return;
    const name = this.sources.nameOf(script.path);
    try {
      const file = this.sources.file(script.path, (path) =>
        readSourceText(path, () => script.charset ?? pageEncoding()),
      );
      this.#addFile(file, () => this.sources.parse(file, script.module ? 'module' : 'script'));
    } catch (error) {
      if (error instanceof NestingError) this.cuts.add(site, 'syntax-error', `the script ${error.message}`);
      else if (error instanceof InputError)
        this.cuts.add(site, 'unresolved-module', `the script ${name}: ${whyUnreadable(error)}`);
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
      this.#steps.push({ kind: 'handler', event: handler.event, top: this.#topLevel(page, parsed, 'handler', range) });
    } catch (error) {
      if (!(error instanceof SourceSyntaxError)) throw error;
      this.cuts.add(page.site(handler, undefined), 'syntax-error', `the ${handler.event} handler: ${error.message}`);
    }
  }

  main(library: boolean): IRFunction {
    return glueFunction(new TextFile('(main)', '(main)', '', 'model'), '(main)', '(main)', (b) => {
      // Each step has a site of its own, which keeps apart what analyses tell apart by call site.
      const place = (index: number): Range => ({ start: index, end: index });
      this.#steps.forEach((step, index) => {
        if (step.kind !== 'handler') return;
        const at = place(index);
        b.helper('registerPageHandler', [b.constant(step.event, at), b.closure(step.top, NONE, at)], at);
      });
      const runs = this.#steps.flatMap((step, index) => (step.kind === 'handler' ? [] : [{ step, at: place(index) }]));
      runs.forEach(({ step, at }, index) => {
        if (index > 0) b.helper('runMicrotasks', [], at);
        const callee = b.closure(step.kind === 'module' ? step.run : step.top, NONE, at);
        const returned = b.intrinsic('runTopLevel', [callee, b.builtin('globalThis', at)], at);
        if (library && step.kind === 'module') b.ifElse(returned, () => exerciseModule(b, step.module, at));
      });
      const end = place(this.#steps.length);
      if (library && runs.some(({ step }) => step.kind === 'script')) {
        b.helper('exerciseExports', [b.builtin('globalThis', end)], end);
      }
      b.helper('runEventLoop', [], end);
      return NONE;
    });
  }
}

function exerciseModule(b: Builder, module: Module, at: Range): void {
  const exercise = (): Register =>
    module.body().namespace
      ? b.helper('exerciseNamespace', [b.run(module.loader('import'), at)], at)
      : b.helper('exerciseExports', [b.run(module.loader('require'), at)], at);
  b.tryCatch(exercise, () => {});
}
