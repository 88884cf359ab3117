import type { Instruction, Terminator } from '../../../frontend/ir/instructions.ts';
import type { Label } from '../../domains/labels.ts';
import type { Value } from '../../domains/values.ts';
import type { Monitor } from '../../monitor.ts';
import type { Entry, Frame } from '../../semantics/frame.ts';
import type { Machine } from '../../semantics/machine.ts';
import { mapEntry, type Activation } from './activations.ts';
import { Exceptions } from './exceptions.ts';
import type { DependenceListener } from './listener.ts';
import { Memory } from './memory.ts';
import { Junctions, kinOf, Nodes, type Node, type Step } from './nodes.ts';
import { Places } from './places.ts';
import { Steps } from './steps.ts';
import { runsJob, Surroundings } from './surroundings.ts';

const [THEN, OTHERWISE] = [1, 2];

/** Whether programs can call it. A helper of the models has a bare name and constructs nothing, or has no name. */
const isVisible = ({ traits: { name }, fn }: Label): boolean =>
  name !== undefined && (!/^\w+$/.test(name) || fn?.construction !== 'none');

/**
 * Builds the dependence graph while the interpreter runs. The provenance of a value is the set of nodes that last
 * defined it, so strong updates, contexts and the models of built-ins all come from the interpreter.
 */
export class DependenceRecorder implements Monitor {
  readonly nodes: Nodes;
  readonly places: Places;
  readonly surroundings = new Surroundings();
  readonly exceptions: Exceptions;
  readonly #outcomes = new Map<Step, number>();
  readonly #memory: Memory;
  readonly #steps: Steps;
  /** By the closures that a model has made: when it did so, and from what. */
  readonly #makers: Junctions<object>;
  readonly #materials: Junctions<object>;

  constructor(
    listsNodes: boolean,
    private readonly listener?: DependenceListener,
  ) {
    this.nodes = new Nodes(listsNodes);
    this.places = new Places(this.nodes);
    this.exceptions = new Exceptions(this.places);
    this.#memory = new Memory(this.nodes);
    this.#makers = new Junctions(this.nodes);
    this.#materials = new Junctions(this.nodes);
    this.#steps = new Steps(this.places, this.#memory, listener, (machine, isDeep) => this.#invent(machine, isDeep));
  }

  goesBothWays(branch: Step): boolean {
    return this.#outcomes.get(branch) === (THEN | OTHERWISE);
  }

  /** Makes the node depend on all the data in the objects of the value. */
  gather(node: Node, slot: number, value: Value, machine: Machine): void {
    this.#memory.gather(machine.heap, node, slot, value, (label) => this.listener?.gathered(label, node, machine));
  }

  perform(step: Instruction, machine: Machine, execute: (machine: Machine, step: Instruction) => Value): Value {
    return this.#steps.perform(step, machine, execute);
  }

  step(step: Instruction, result: Value, machine: Machine): Value {
    if (result.isBottom) return result;
    if (step.op === 'closure' && step.fn.role === 'glue') this.#noteClosure(result.objects[0], machine);
    const defined = this.#steps.define(step, result, machine);
    // A model may convert a value only for the effects, and then make its result up.
    if (step.op === 'intrinsic' && step.name === 'toString' && defined.provenance && machine.frame.fn.role === 'glue')
      this.places.activationOf(machine.frame).inputs.take(1, defined, 'weak');
    return defined;
  }

  converted(primitive: Value, { frame }: Machine): void {
    if (primitive.provenance) this.places.node(frame, 'conversion', 'operation').take(0, primitive);
  }

  passes(entry: Entry, frame: Frame, machine: Machine): Entry {
    const caller = machine.frame as Frame | undefined;
    const [label] = entry.callee.objects;
    const isModel = frame.fn.role === 'glue';
    if (caller?.fn.role === 'glue' && isModel && frame.caller && !isVisible(label) && !runsJob(caller)) {
      const outer = this.places.activationOf(caller);
      this.#inheritMaterial(outer, label);
      this.places.join(frame, entry, outer, machine);
      return entry;
    }
    const callee = this.places.open(frame, label?.traits.name);
    let passed = entry;
    if (caller) {
      if (!isModel) this.surroundings.noteCall(caller, frame.fn);
      if (!isModel && caller.fn.role !== 'glue') passed = this.#passArguments(entry, caller);
      this.listener?.called(callee, passed, machine);
      this.#connect(caller, callee, label);
    }
    const entered = callee.enter(passed);
    if (callee.isDeep && !frame.caller) this.#gatherInputs(callee, machine);
    this.places.join(frame, entered, callee, machine);
    return entered;
  }

  leaves(terminator: Terminator, value: Value, machine: Machine): Value {
    const { frame } = machine;
    const activation = this.places.activationOf(frame);
    if (activation.isModel) {
      if (terminator.op === 'return' && frame.fn === activation.fn) return this.#leaveModel(activation, value);
      const isOpen = terminator.op === 'branch' && value.mayBeTruthy && value.mayBeFalsy;
      if (isOpen && value.provenance) activation.decisions.take(0, value, 'address');
      return value;
    }
    if (terminator.op === 'branch') {
      const outcomes = (value.mayBeTruthy ? THEN : 0) | (value.mayBeFalsy ? OTHERWISE : 0);
      this.#outcomes.set(terminator, outcomes | (this.#outcomes.get(terminator) ?? 0));
      this.places.controller(frame, terminator, 'test').take(0, value);
      return value;
    }
    const node = this.places.node(frame, 'value', 'copy', terminator);
    const defined = node.take(0, value).define(value);
    if (terminator.op === 'return') {
      this.listener?.returned(activation, value);
      return activation.result.take(0, defined).define(defined);
    }
    this.exceptions.noteStatement(terminator, node, frame);
    return defined;
  }

  raises(value: Value, machine: Machine): Value {
    return this.exceptions.raise(value, machine);
  }

  #noteClosure(closure: Label, machine: Machine): void {
    const maker = this.places.activationOf(machine.frame);
    this.#makers.at(kinOf(closure)).dependOn(this.places.point(machine.frame), 'call');
    if (!maker.isModel || !maker.entry) return;
    this.#materials.at(kinOf(closure)).dependOn(maker.material, 'weak');
    for (const { objects } of [maker.entry.receiver, ...maker.entry.args.leading])
      for (const label of objects) if (label.initial) this.listener?.gathered(label, maker.inputs, machine);
  }

  #inheritMaterial(activation: Activation, callee: Label): void {
    if (!callee.initial) activation.material.dependOn(this.#materials.at(kinOf(callee)), 'weak');
  }

  #passArguments(entry: Entry, caller: Frame): Entry {
    return mapEntry(entry, (value, slot) =>
      value.provenance
        ? this.places
            .node(caller, -2 - slot, 'copy')
            .take(0, value)
            .define(value)
        : value,
    );
  }

  /** A job runs because it was queued, whatever else the event loop does. */
  #connect(caller: Frame, callee: Activation, label: Label): void {
    if (callee.isModel) this.#inheritMaterial(callee, label);
    if (runsJob(caller)) return void callee.start.dependOn(this.#makers.at(kinOf(label)), 'call');
    const from = this.places.activationOf(caller);
    if (from.isModel) {
      callee.start.dependOn(callee.fn.isTopLevel ? from.start : from.decisions, 'call');
      from.failure.dependOn(callee.failure, 'call');
      return;
    }
    const point = this.places.point(caller);
    const { step } = caller;
    if (step && 'callee' in step) point.take(0, caller.get(step.callee), 'address');
    callee.start.dependOn(point, 'call');
    this.exceptions.noteCall(point, callee);
  }

  /** An answer that is not known, and that no step has defined, is made up too. */
  #leaveModel(activation: Activation, value: Value): Value {
    const isMadeUp = !value.provenance && value.objects.length === 0 && !value.isConstant;
    if (isMadeUp) activation.result.dependOn(activation.material, 'weak');
    return activation.result.take(0, value).define(value);
  }

  #invent(machine: Machine, isDeep: boolean): Node {
    const activation = this.places.activationOf(machine.frame);
    if (isDeep) this.#gatherInputs(activation, machine);
    return this.places.node(machine.frame, 'value', 'invention').dependOn(activation.material, 'weak');
  }

  #gatherInputs(activation: Activation, machine: Machine): void {
    const { entry, inputs } = activation;
    activation.isDeep = true;
    if (entry) this.gather(inputs, 0, entry.args.any().join(entry.receiver), machine);
  }
}
