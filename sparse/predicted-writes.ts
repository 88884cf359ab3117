import type { IRFunction, Variable } from '../frontend/ir/functions.ts';
import type { Instruction } from '../frontend/ir/instructions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Program } from '../frontend/program.ts';
import type { Contour } from '../preanalysis/contour.ts';

/** A property name or a captured variable: the locations of the heap, as a field-based contour sees them. */
export type FieldKey = string | Variable;

/** What the step itself writes. Null stands for a computed name. */
export function keyWrittenBy(step: Instruction): FieldKey | null | undefined {
  if (step.op === 'store') return step.variable;
  if (step.op === 'storeGlobal') return step.name;
  if (step.op !== 'set' && step.op !== 'define' && step.op !== 'delete') return undefined;
  return typeof step.key === 'string' ? step.key : null;
}

/** What each site defines according to a contour: the writes of its callees, closed over the contour's call graph. */
export class PredictedWrites {
  #index: { writers: Map<FieldKey | null, Set<string>>; callers: Map<string, Set<string>> } | undefined;
  readonly #closed = new Map<FieldKey, Set<string>>();

  constructor(
    private readonly program: Program,
    private readonly contour: Contour,
  ) {}

  mayWrite(site: Site, key: FieldKey): boolean {
    const callees = this.contour.callees.get(site.key);
    if (!callees) return false;
    const writers = this.#writersOf(key);
    return [...callees].some((callee) => writers.has(callee));
  }

  #writersOf(key: FieldKey): Set<string> {
    let closed = this.#closed.get(key);
    if (closed) return closed;
    const { writers, callers } = (this.#index ??= this.#scan());
    closed = new Set(writers.get(key));
    for (const fn of closed) for (const caller of callers.get(fn) ?? []) closed.add(caller);
    this.#closed.set(key, closed);
    return closed;
  }

  #scan(): { writers: Map<FieldKey | null, Set<string>>; callers: Map<string, Set<string>> } {
    const writers = new Map<FieldKey | null, Set<string>>();
    const callers = new Map<string, Set<string>>();
    const called = new Set<string>();
    for (const callees of this.contour.callees.values()) for (const callee of callees) called.add(callee);
    const functions: IRFunction[] = this.program.files
      .flatMap((file) => file.functions)
      .filter((fn) => called.has(fn.key));
    for (const fn of functions) {
      for (const step of fn.code().blocks.flatMap((block) => block.instructions)) {
        const key = keyWrittenBy(step);
        if (key !== undefined) writers.set(key, (writers.get(key) ?? new Set<string>()).add(fn.key));
        if (step.op !== 'call' && step.op !== 'construct') continue;
        for (const callee of this.contour.callees.get(step.site.key) ?? []) {
          callers.set(callee, (callers.get(callee) ?? new Set<string>()).add(fn.key));
        }
      }
    }
    return { writers, callers };
  }
}
