import type { Block, IRFunction } from '../../../frontend/ir/functions.ts';
import { shapeOf, type Shape } from '../../flow/loops.ts';
import { ControlDependences, type ControlKind, type Throwers } from './control.ts';
import type { Node, Step } from './nodes.ts';
import type { DependenceRecorder } from './recorder.ts';
import { isCaught } from './surroundings.ts';

/** A control edge is amplified if it starts on a cycle, where it can convey more than one bit. */
export type Annotation = 'strong' | 'weak' | 'call' | `${ControlKind | 'address'}${'' | '-amplified'}`;

export type EdgeVisitor = (from: Node, annotation: Annotation) => void;

const WEAKNESS: Record<ControlKind, number> = { local: 0, explicit: 1, implicit: 2 };

/** The annotated program dependence graph of a finished run. Control edges are worked out when they are asked for. */
export class DependenceGraph {
  readonly #repeated: ReadonlySet<IRFunction>;
  readonly #guarded: ReadonlySet<IRFunction>;
  readonly #controls = new Map<IRFunction, ControlDependences>();
  readonly #shapes = new Map<IRFunction, Shape>();

  constructor(private readonly recorder: DependenceRecorder) {
    this.#repeated = recorder.surroundings.repeated();
    this.#guarded = recorder.surroundings.guarded();
  }

  /** Whether it is a branch that goes the same way in every context, and so tells nothing about its condition. */
  isSettled({ role, step }: Node): boolean {
    return role === 'test' && !this.recorder.goesBothWays(step!);
  }

  forEachEdge(node: Node, visit: EdgeVisitor): void {
    this.forEachDataEdge(node, visit);
    this.forEachControlEdge(node, visit);
  }

  /** The edges that bring values to the node. */
  forEachDataEdge(node: Node, visit: EdgeVisitor): void {
    for (const operand of node.operands) {
      if (!operand?.definitions || operand.link === 'address') continue;
      const { nodes } = operand.definitions;
      for (const from of nodes) visit(from, nodes.length > 1 ? 'weak' : operand.link);
    }
    for (const [from, link] of node.links ?? []) if (link === 'strong' || link === 'weak') visit(from, link);
  }

  /** All the others. */
  forEachControlEdge(node: Node, visit: EdgeVisitor): void {
    const { activation } = node;
    for (const operand of node.operands) {
      if (operand?.link !== 'address') continue;
      for (const from of operand.definitions?.nodes ?? []) visit(from, this.#annotation('address', node));
    }
    for (const [from, link] of node.links ?? []) {
      if (link === 'call') visit(from, link);
      else if (link !== 'strong' && link !== 'weak')
        visit(from, this.#annotation(link, link === 'address' ? node : from));
    }
    if (activation && node !== activation.start) visit(activation.start, 'call');
    if (node.block) this.#forEachController(node, visit);
  }

  /** A step that throws only in other contexts has no node here, and its own controllers take its place. */
  #forEachController({ activation, step, site }: Node, visit: EdgeVisitor): void {
    const control = this.#controlOf(activation!.fn);
    const pending = new Map<Step, ControlKind>(control.of(step!, site).map((each) => [each.step, each.kind]));
    for (const [controller, kind] of pending) {
      const from = activation!.controllers.get(controller);
      if (from) visit(from, this.#annotation(kind, from));
      else if (controller.op !== 'branch' && 'site' in controller) {
        for (const outer of control.of(controller, controller.site))
          if (!pending.has(outer.step))
            pending.set(outer.step, WEAKNESS[outer.kind] > WEAKNESS[kind] ? outer.kind : kind);
      }
    }
  }

  #annotation(kind: ControlKind | 'address', { activation, block }: Node): Annotation {
    return activation && this.#isOnCycle(activation.fn, block) ? `${kind}-amplified` : kind;
  }

  #isOnCycle(fn: IRFunction, block: Block | undefined): boolean {
    if (this.#repeated.has(fn) || !block) return this.#repeated.has(fn);
    if (!this.#shapes.has(fn)) this.#shapes.set(fn, shapeOf(fn.code()));
    return this.#shapes.get(fn)!.loopOf[block.index] !== undefined;
  }

  /** An exception that nothing catches ends the program or the task, and is left out like any other termination. */
  #controlOf(fn: IRFunction): ControlDependences {
    const throwers: Throwers = (step, block) =>
      this.#guarded.has(fn) || isCaught(block) ? this.recorder.exceptions.throwers.get(step) : undefined;
    if (!this.#controls.has(fn)) this.#controls.set(fn, new ControlDependences(fn.code(), throwers));
    return this.#controls.get(fn)!;
  }
}
