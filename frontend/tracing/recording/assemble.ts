import { isAbsolute, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Range } from '../../source-file.ts';
import type { Probe } from '../instrument/probes.ts';
import { hashOfFile, sealTrace } from '../trace-file.ts';
import {
  rangeKey,
  type Behaviour,
  type FunctionReference,
  type Trace,
  type TracedFunction,
  type TracedLoad,
  type TracedScript,
} from '../trace.ts';
import type { Findings, Place } from './log.ts';

export interface Origin extends Pick<Trace, 'root' | 'entry'> {
  /** The file that a page's URL stands for. */
  readonly pathOfUrl?: (url: string) => string | undefined;
}

type ProbeOf<Kind extends Probe['kind']> = Probe & { readonly kind: Kind; readonly id: number };

const span = ({ start, end }: Range): Range => ({ start, end });
const byRange = (a: Range, b: Range): number => a.start - b.start || b.end - a.end;
const byText = (a: string, b: string): number => Number(a > b) - Number(a < b);
const isPresent = <T>(value: T | null | undefined): value is T => value !== null && value !== undefined;

function probesOf<Kind extends Probe['kind']>({ table }: Findings, ...kinds: Kind[]): ProbeOf<Kind>[] {
  const found = table.probes.flatMap((probe, id) => (kinds.includes(probe.kind as Kind) ? [{ ...probe, id }] : []));
  return found.sort(byRange) as ProbeOf<Kind>[];
}

const enteredIn = (script: Findings): ProbeOf<'top' | 'function'>[] =>
  probesOf(script, 'top', 'function').filter(
    (probe) => script.ran.has(probe.id) || ('isEmpty' in probe && probe.isEmpty),
  );

function functionsOf(script: Findings): TracedFunction[] {
  const counts = new Map(probesOf(script, 'count').map((probe) => [rangeKey(probe), script.counts.get(probe.id)]));
  return enteredIn(script).map((probe) => {
    const seen = probe.kind === 'function' ? counts.get(rangeKey(probe)) : undefined;
    return {
      ...span(probe),
      ...(probe.kind === 'top' && { topLevel: true }),
      ...(script.unattributed.has(probe.id) && { unattributed: true }),
      ...(seen && { argumentCounts: [...seen].sort((a, b) => a - b) }),
    };
  });
}

function skippedIn(script: Findings): Range[] {
  const idle = probesOf(script, 'function', 'branch').filter(({ id }) => !script.ran.has(id));
  const ranges = idle.flatMap((probe) => ('parts' in probe ? probe.parts : [probe])).sort(byRange);
  let covered = 0;
  const outermost = ranges.filter(({ end }) => end > covered && (covered = end));
  return outermost.filter((range) => !('kind' in range));
}

function isKept({ table, ran }: Findings): boolean {
  if (!('path' in table)) return true;
  // A script that no page names, and that reported nothing, ran in a worker.
  if (table.added && ran.size === 0) return false;
  // A file that the run itself has changed or removed can never be checked against the trace.
  return hashOfFile(table.path) === table.hash;
}

/** Turns what the probes reported into a trace, in an order that does not depend on that of the reports. */
class Assembly {
  readonly #scripts: Map<Findings, number>;
  readonly #functions = new Map<Place, FunctionReference>();

  constructor(
    all: Iterable<Findings>,
    private readonly origin: Origin,
  ) {
    const lasting = [...all].filter(isKept);
    const sortKey = ({ table }: Findings): string => ('path' in table ? `file ${table.path}` : `text ${table.text}`);
    lasting.sort((a, b) => byText(sortKey(a), sortKey(b)));
    this.#scripts = new Map(lasting.map((script, index) => [script, index]));
    for (const [script, index] of this.#scripts) {
      enteredIn(script).forEach(({ id }, position) => this.#functions.set(script.place(id), [index, position]));
    }
  }

  scripts(): TracedScript[] {
    return [...this.#scripts.keys()].map((script) => {
      const { table } = script;
      const head =
        'path' in table
          ? { file: this.#nameOf(table.path), hash: table.hash, ...(table.added && { added: table.added }) }
          : { text: table.text };
      return { ...head, ...this.#behaviourOf(script) };
    });
  }

  #nameOf(path: string): string {
    return relative(this.origin.root, path).replaceAll(sep, '/');
  }

  #behaviourOf(script: Findings): Behaviour {
    const hasRun = (probe: ProbeOf<'call' | 'literal'>): boolean =>
      script.ran.has(probe.within) || script.callees.has(probe.id);
    const calls = probesOf(script, 'call').filter(hasRun);
    const literals = probesOf(script, 'literal').filter(hasRun);
    return {
      functions: functionsOf(script),
      calls: calls.map(({ id, start, end, name, argumentCount }) => {
        const callees = [...(script.callees.get(id) ?? [])]
          .map((callee) => this.#functions.get(callee))
          .filter(isPresent);
        callees.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
        return { start, end, ...(name !== undefined && { name }), argumentCount, callees };
      }),
      allocations: [
        ...literals.map((probe) => ({ ...span(probe), type: probe.type })),
        ...calls.filter((probe) => probe.constructs).map((probe) => ({ ...span(probe), type: probe.name ?? '' })),
      ].sort(byRange),
      keys: probesOf(script, 'key').flatMap((probe) => {
        const names = script.names.get(probe.id) ?? (script.ran.has(probe.within) ? new Set<null>() : undefined);
        return names ? [{ ...span(probe), names: names.has(null) ? null : [...names].filter(isPresent).sort() }] : [];
      }),
      generations: probesOf(script, 'call').flatMap((probe) => {
        const made = script.generated.get(probe.id);
        if (!made) return [];
        const scripts = [...made].filter(isPresent).map((each) => this.#scripts.get(each)!);
        return [{ ...span(probe), scripts: scripts.sort((a, b) => a - b), complete: !made.has(null) }];
      }),
      loads: probesOf(script, 'call', 'import').flatMap((probe) =>
        this.#loadAt(probe, script.specifiers.get(probe.id)),
      ),
      skipped: skippedIn(script),
      unrecorded: probesOf(script, 'unrecorded').map(span),
    };
  }

  #loadAt(probe: ProbeOf<'call' | 'import'>, specifiers: ReadonlySet<string> | undefined): TracedLoad[] {
    if (!specifiers || probe.takesLiteral) return [];
    const load: TracedLoad = { ...span(probe), specifiers: [], files: [] };
    for (const specifier of [...specifiers].sort()) {
      const path = this.#pathOf(specifier);
      if (path === undefined) load.specifiers.push(specifier);
      else load.files.push(this.#nameOf(path));
    }
    return [load];
  }

  #pathOf(specifier: string): string | undefined {
    const { pathOfUrl } = this.origin;
    if (pathOfUrl) return pathOfUrl(specifier);
    try {
      return isAbsolute(specifier) ? specifier : fileURLToPath(specifier);
    } catch {
      return undefined;
    }
  }
}

export const assembleTrace = (scripts: Iterable<Findings>, origin: Origin): Trace =>
  sealTrace({ root: origin.root, entry: origin.entry, scripts: new Assembly(scripts, origin).scripts() });
