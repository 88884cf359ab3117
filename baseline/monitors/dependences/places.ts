import type { Machine } from '../../semantics/machine.ts';
import type { Entry, Frame } from '../../semantics/frame.ts';
import { Activation } from './activations.ts';
import type { Node, Nodes, Position, Role, Step } from './nodes.ts';

/** Finds the activation of a frame, and the nodes of its current step. */
export class Places {
  readonly #byFrame = new WeakMap<Frame, Activation>();
  /** A loop that exact code hands to a region goes on in another frame, with the same entry. */
  readonly #byEntry = new WeakMap<Entry, Activation>();
  #last: { frame: Frame; activation: Activation } | undefined;

  constructor(readonly nodes: Nodes) {}

  activationOf(frame: Frame): Activation {
    if (this.#last?.frame === frame) return this.#last.activation;
    const activation = this.#byFrame.get(frame) ?? this.#byEntry.get(frame.entry) ?? this.open(frame, undefined);
    this.#last = { frame, activation };
    return activation;
  }

  /** The frame's own activation. Each evaluation of an inlined call has a new frame, but the same partition. */
  open(frame: Frame, name: string | undefined): Activation {
    const { fn, origin, partition } = frame;
    const site = fn.role === 'glue' ? origin?.site : fn.site;
    const activation =
      this.#byFrame.get(frame) ?? partition.remember(this, fn, () => new Activation(this.nodes, fn, site, name));
    this.#byFrame.set(frame, activation);
    return activation;
  }

  join(frame: Frame, entry: Entry, activation: Activation, { heap }: Machine): void {
    this.#byFrame.set(frame, activation);
    if (!heap.shared) this.#byEntry.set(entry, activation);
  }

  /** The node of the frame's current step. `purpose` tells several of them apart. */
  node(frame: Frame, purpose: unknown, role: Role, step: Step | undefined = frame.step): Node {
    return frame.partition.remember(purpose, step, () => this.nodes.create(role, this.#positionOf(frame, step)));
  }

  /** The same, but one for all rounds and cases of the activation. */
  controller(frame: Frame, step: Step, role: Role): Node {
    const { controllers } = this.activationOf(frame);
    let node = controllers.get(step);
    if (!node) controllers.set(step, (node = this.nodes.create(role, this.#positionOf(frame, step))));
    return node;
  }

  /** Stands for the fact that the current step runs. */
  point(frame: Frame): Node {
    return frame.fn.role === 'glue' ? this.activationOf(frame).start : this.node(frame, 'point', 'operation');
  }

  #positionOf(frame: Frame, step: Step | undefined): Position {
    const activation = this.activationOf(frame);
    if (frame.fn.role === 'glue' || !step) return { activation, site: frame.site };
    if (step.op !== 'branch')
      return { activation, site: 'site' in step ? step.site : frame.site, block: frame.block, step };
    const { statement } = step;
    const last = frame.block.instructions.at(-1)?.site;
    const isTest = !statement || (last && statement.start <= last.start && last.end <= statement.end);
    return { activation, site: (isTest ? last : statement) ?? frame.fn.site, block: frame.block, step };
  }
}
