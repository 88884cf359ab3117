import type { Instruction, Terminator } from '../../../frontend/ir/instructions.ts';
import { usedRegisters } from '../../../frontend/ir/operands.ts';
import type { Value } from '../../domains/values.ts';
import type { Frame } from '../../semantics/frame.ts';
import type { Machine } from '../../semantics/machine.ts';
import { accessOf } from './accesses.ts';
import type { Activation } from './activations.ts';
import type { Definitions, Node, Step } from './nodes.ts';
import type { Places } from './places.ts';

/** Follows what is thrown, and what decides whether it is. */
export class Exceptions {
  /** The instructions that may throw: what a `throw` statement has thrown in a callee, or only errors of built-ins. */
  readonly throwers = new Map<Step, 'explicit' | 'implicit'>();
  /** By the point of a step, the activations that it calls. */
  readonly #callees = new WeakMap<Node, Set<Activation>>();
  /** The nodes whose values come from a `throw` statement. */
  readonly #stated = new WeakSet<Node>();
  /** Set between a `throw` statement and the exception that it raises. */
  #isThrowing = false;

  constructor(private readonly places: Places) {}

  noteCall(point: Node, callee: Activation): void {
    this.#callees.set(point, (this.#callees.get(point) ?? new Set<Activation>()).add(callee));
  }

  noteStatement(statement: Terminator, node: Node, frame: Frame): void {
    this.#stated.add(node);
    this.#isThrowing = node.hasValue;
    if (frame.block.handler) return;
    this.places.activationOf(frame).failure.dependOn(this.places.node(frame, 'point', 'operation', statement), 'call');
  }

  /** The value, as defined by the way that it takes: to a handler, or out of the activation. */
  raise(value: Value, machine: Machine): Value {
    const { frame } = machine;
    const step = this.#isThrowing || frame.fn.role === 'glue' ? undefined : frame.step;
    this.#isThrowing = false;
    const definitions = value.provenance as Definitions | undefined;
    const isStated = definitions?.nodes.some((node) => this.#stated.has(node)) ?? false;
    const callees = step ? this.#noteFailure(step, isStated, machine) : [];
    const models = callees.filter(({ isModel }) => isModel);
    if (!definitions && models.length === 0) return value;
    const way = this.places.activationOf(frame).exception(frame.block.handler, isStated).take(0, value);
    if (isStated) this.#stated.add(way);
    // The message of an error may quote what the built-in was given.
    for (const { inputs } of models) way.dependOn(inputs, 'weak');
    return way.define(value);
  }

  /** Returns the step's callees. */
  #noteFailure(step: Instruction, isStated: boolean, machine: Machine): Activation[] {
    const { frame } = machine;
    if (this.throwers.get(step) !== 'explicit') this.throwers.set(step, isStated ? 'explicit' : 'implicit');
    const failure = this.places.controller(frame, step, 'operation');
    const checked = 'callee' in step ? frame.get(step.callee) : accessOf(step, machine)?.base;
    if (checked) failure.take(0, checked);
    else for (const register of usedRegisters(step)) failure.take(0, frame.get(register));
    const callees = [...(this.#callees.get(this.places.point(frame)) ?? [])];
    for (const callee of callees) failure.dependOn(callee.failure, 'call');
    if (!frame.block.handler) this.places.activationOf(frame).failure.dependOn(failure, this.throwers.get(step)!);
    return callees;
  }
}
