import type { Label } from '../baseline/domains/labels.ts';
import type { BaselineOptions } from '../baseline/index.ts';
import type { Frame } from '../baseline/semantics/frame.ts';
import type { Instruction } from '../frontend/ir/instructions.ts';
import type { Site } from '../frontend/ir/sites.ts';

/** Objects as two analyses can agree on them: by where they are made, or by the name of the built-in. */
export interface ObjectOrigin {
  readonly site: Site | undefined;
  /** The name of a built-in, `new` and that of a constructor, or else the class, such as `Array`. */
  readonly name: string;
}

export interface Write {
  /** Undefined if it is computed. */
  readonly property: string | undefined;
  /** What the write may change. */
  readonly objects: Set<ObjectOrigin>;
  /** The objects that it may store. */
  readonly values: Set<ObjectOrigin>;
}

/** Statement-level MOD: listens to the baseline for what each assignment or deletion of a property may change. */
export class WriteLog {
  readonly writes = new Map<Site, Write>();
  readonly #origins = new Map<string, ObjectOrigin>();
  readonly #byLabel = new WeakMap<Label, ObjectOrigin>();

  /** A probe that serves this log, and the other probe if there is one. */
  probeBeside(other: BaselineOptions['probe']): BaselineOptions['probe'] {
    return (step, result, machine) => {
      other?.(step, result, machine);
      this.#hear(step, machine.frame);
    };
  }

  #hear(step: Instruction, frame: Frame): void {
    if ((step.op !== 'set' && step.op !== 'delete') || frame.fn.role === 'glue') return;
    let write = this.writes.get(step.site);
    if (!write) {
      write = { property: typeof step.key === 'string' ? step.key : undefined, objects: new Set(), values: new Set() };
      this.writes.set(step.site, write);
    }
    this.#addAll(write.objects, frame.get(step.object).objects);
    if (step.op === 'set') this.#addAll(write.values, frame.get(step.value).objects);
  }

  #addAll(origins: Set<ObjectOrigin>, labels: readonly Label[]): void {
    for (const label of labels) if (label.traits.code !== 'opaque') origins.add(this.#originOf(label));
  }

  #originOf(label: Label): ObjectOrigin {
    let origin = this.#byLabel.get(label);
    if (origin) return origin;
    const { site, constructedBy } = label.traits;
    const name = label.traits.name ?? (constructedBy ? `new ${constructedBy.name}`.trim() : label.traits.class);
    const key = `${site?.key} ${name}`;
    origin = this.#origins.get(key) ?? { site, name };
    this.#origins.set(key, origin);
    this.#byLabel.set(label, origin);
    return origin;
  }
}
