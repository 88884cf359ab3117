import { resolve } from 'node:path';
import type { CutReason } from '../cuts.ts';
import { displayPath } from '../input-error.ts';
import type { Code, IRFunction } from '../ir/functions.ts';
import type { GrowingProgram } from '../load-program.ts';
import type { Lookup } from '../modules/module-graph.ts';
import { TextFile } from '../source-file.ts';
import type { Reader } from './bytes.ts';
import { CodeReader } from './code-reader.ts';
import { StaleStage, checkStillUnreadable, describeResolution, settingsOf, unchangedText } from './freshness.ts';
import { readModule } from './staged-modules.ts';
import { CONSTRUCTIONS, FLAVORS, MODES, ROLES, STEPS } from './write-program.ts';

type Unfinished = { -readonly [Key in keyof IRFunction]: IRFunction[Key] };

function readUserFile(program: GrowingProgram, savedRoot: string, input: Reader): TextFile {
  const path = resolve(savedRoot, input.string());
  const [digest, stored] = [input.optional(() => input.string()), input.optional(() => input.string())];
  const current = digest === undefined ? '' : unchangedText(path, digest);
  if (input.string() !== settingsOf(path, program.graph.resolver)) {
    throw new StaleStage(`the package.json or tsconfig.json that governs ${displayPath(path)} has changed`);
  }
  return program.sources.file(path, () => stored ?? current);
}

function readLookup({ graph }: GrowingProgram, savedRoot: string, input: Reader): Lookup {
  const [specifier, importerPath, mode] = [input.string(), resolve(savedRoot, input.string()), input.choice(MODES)];
  const found = graph.lookUp(specifier, importerPath, mode);
  if (input.string() !== describeResolution(found)) {
    const now = found.kind === 'file' ? displayPath(found.path) : describeResolution(found);
    throw new StaleStage(`'${specifier}' in ${displayPath(importerPath)} now resolves to ${now}`);
  }
  return { specifier, importerPath, mode, found };
}

/** Gives the name that a reader would call it. */
function readFunction(fn: Unfinished, code: CodeReader): string | undefined {
  const { input } = code;
  const [isTopLevel, strict, callable, hasPrototype, isKeyedBySite] = input.flags(5);
  const site = code.site();
  Object.assign(fn, {
    key: (isKeyedBySite ? site.key : '') + code.key(),
    name: input.string(),
    length: input.natural(),
    site,
    role: input.choice(ROLES),
    isTopLevel,
    strict,
    flavor: input.choice(FLAVORS),
    callable,
    construction: input.choice(CONSTRUCTIONS),
    hasPrototype,
  } satisfies Omit<IRFunction, 'code'>);
  return input.optional(() => input.string());
}

/** A site names its owner, so the functions all exist before any is read. */
function readFunctions(code: CodeReader): Unfinished[] {
  const functions = Array.from({ length: code.input.count() }, () => ({}) as Unfinished);
  for (const fn of functions) code.functions.push(fn);
  const written = new Map(code.files.map((file): [unknown, [IRFunction, string | undefined][]] => [file, []]));
  for (const fn of functions) {
    const name = readFunction(fn, code);
    if (fn.role === 'source') written.get(fn.site.file)!.push([fn, name]);
  }
  for (const file of code.files) {
    const named = written.get(file)!;
    file.addFunctions(() => named.map(([fn]) => fn));
    file.addNames(() => named);
  }
  return functions;
}

function readStartup({ startup, cuts, evaluated, graph }: GrowingProgram, code: CodeReader): void {
  const { input } = code;
  const [pieces, entries, scripts] = [0, 1, 2].map(() => input.list(() => code.function()));
  startup.pieces.length = 0;
  for (const piece of pieces) startup.pieces.push(piece);
  for (const entry of entries) startup.entries.push(entry);
  for (const top of scripts) startup.scripts.set(top.site.file as TextFile, top);
  input.list(() => {
    const kind = input.choice(STEPS);
    if (kind === 'module') startup.steps.push({ kind, module: graph.modules.get(code.key())! });
    else if (kind === 'script') startup.steps.push({ kind, top: code.function() });
    else startup.steps.push({ kind, top: code.function(), event: input.string() });
  });
  input.list(() =>
    cuts.add(
      input.optional(() => code.site()),
      input.string() as CutReason,
      input.string(),
    ),
  );
  input.list(() => {
    const [site, [isDirect], text] = [code.site(), input.flags(1), input.string()];
    evaluated.restore({ site, isDirect, text, fn: input.optional(() => code.function()) });
  });
}

/**
 * Fills an empty program with what `writeProgram` wrote under `savedRoot`. It parses nothing, but reads every file to
 * see that it is unchanged, and throws a StaleStage if not.
 */
export function readProgram(program: GrowingProgram, savedRoot: string, input: Reader): CodeReader {
  const { sources, graph } = program;
  const code = new CodeReader(input);
  graph.resolver.addImportMap(new Map(input.list(() => [input.string(), input.string()])));
  input.list(() => code.files.push(readUserFile(program, savedRoot, input)));
  for (const path of input.list(() => resolve(savedRoot, input.string()))) {
    checkStillUnreadable(path);
    sources.unreadable.add(path);
  }
  const lookups = input.list(() => readLookup(program, savedRoot, input));
  input.list(() => {
    const [[isEvaluated], name] = [input.flags(1), code.key()];
    code.files.push(new TextFile(name, name, input.string(), isEvaluated ? 'evaluated' : 'model'));
  });
  input.list(() => sources.list(code.file()));

  const functions = readFunctions(code);
  input.list(() => readModule(graph, code));
  input.list(() => {
    const { specifier, importerPath, mode } = input.choice(lookups);
    code.functions.push(graph.resolve(specifier, importerPath, mode).loader(input.choice(MODES)));
  });
  for (const fn of functions) {
    const lowered = code.code();
    fn.code = (): Code => lowered;
  }
  readStartup(program, code);
  program.isFromStage = true;
  return code;
}
