import type { Budget } from '../../baseline/budget.ts';
import type { EdgeKind, Observations } from '../../baseline/observations.ts';
import type { IRFunction, Variable } from '../../frontend/ir/functions.ts';
import {
  NONE,
  type Instruction,
  type InstructionOf,
  type Register,
  type HeapInstruction,
} from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Program } from '../../frontend/program.ts';
import type { Realm } from '../../models/templates.ts';
import type { Contour } from '../contour.ts';
import { functionOrigin } from '../origins.ts';
import { Solver, type Node } from '../solver/solver.ts';
import { Ledger, via, type Attribution } from './attribution.ts';
import { Calls, isLoader, type Call, type Candidate, type Place } from './calls.ts';
import { commonIntrinsic, evaluate, isCommonIntrinsic, type HeapIntrinsic } from './common-intrinsics.ts';
import type { Arguments, Frame } from './frames.ts';
import { Values, type Entity, type Tracking } from './values.ts';
import type { Registers } from './walk.ts';

export interface Setting {
  readonly program: Program;
  readonly realm: Realm;
  readonly budget: Budget;
  readonly observations: Observations;
}

export interface Abstraction extends Tracking {
  /** How many constant strings, and how many poolable objects, one set may hold. */
  readonly strings: number;
  readonly objects: number;
  /** How many glue frames one of the user's sites may have of its own. */
  readonly clonesPerSite: number;
}

/** The constraints of control, variables and calls. Those of the heap are left to a subclass. ⟦r⟧ is the set of tokens of the register r. */
export abstract class Analysis {
  readonly program: Program;
  readonly budget: Budget;
  readonly observations: Observations;
  readonly solver: Solver;
  readonly values: Values;
  readonly ledger: Ledger;
  readonly calls: Calls = new Calls(this);
  /** Whatever is thrown, anywhere. */
  readonly thrown: Node;
  /** Every node of a captured variable. */
  readonly variables: [Variable, Node][] = [];
  readonly #staticVariables = new Map<Variable, Node>();
  readonly #loaders = new Map<IRFunction, Node>();

  constructor({ program, realm, budget, observations }: Setting, precision: Abstraction) {
    this.program = program;
    this.budget = budget;
    this.observations = observations;
    const { strings, objects } = precision;
    this.solver = new Solver(budget, { strings, objects });
    this.values = new Values(this.solver, realm, precision);
    this.ledger = new Ledger(observations, precision.clonesPerSite);
    this.thrown = this.solver.node();
  }

  /** Gives the node of the instruction's target. */
  protected abstract generateHeap(
    instruction: HeapInstruction | InstructionOf<'assume'>,
    frame: Frame,
    registers: Registers,
  ): Node;
  protected abstract heapIntrinsic(name: HeapIntrinsic, literal: string, operands: Node[], place: Place): Node;
  protected abstract closureMade(closure: Entity, fn: IRFunction): void;
  protected abstract contour(): Contour;
  /** Runs the action once the condition may be truthy, or falsy. */
  abstract whenTruthiness(condition: Node, truthy: boolean, action: () => void): void;
  /** The `this` of a base constructor. */
  abstract instantiate(): Node;
  /** The elements of an array, as arguments. */
  abstract spread(array: Node, place: Place): Arguments;
  /** Connects the candidate, if and when it has to run. */
  abstract admit(candidate: Candidate): void;

  run(): Contour {
    const place = { frame: undefined, attribution: this.ledger.shared('implicit', Infinity) };
    try {
      this.calls.call(this.closure(this.program.main, place), this.values.undefined, [], place);
      this.solver.solve();
      if (this.solver.hasOverflowed)
        this.observations.cuts.add(undefined, 'unmodelled', 'further values in large sets');
    } finally {
      this.ledger.settle();
    }
    return this.contour();
  }

  /** The objects in the node, and the functions that a reader who names no key may find in them. */
  abstract withMembers(objects: Node): Node;

  read(registers: Registers, register: Register): Node {
    return (register === NONE ? undefined : registers[register]) ?? this.values.undefined;
  }

  argument({ positional, rest }: Arguments, position: number): Node {
    return positional[position] ?? rest ?? this.values.undefined;
  }

  objectsOf(node: Node): Node {
    return this.solver.filter(node, (token) => this.values.isObject(token));
  }

  /** User code answers for itself. Glue keeps the way in which it was reached, unless it uses a more specific one. */
  place(frame: Frame, site: Site, kind: EdgeKind): Place {
    const inherited = frame.attribution;
    if (!inherited) return { frame, attribution: this.ledger.at(site, kind) };
    return { frame, attribution: kind === 'accessor' ? via(inherited, kind) : inherited };
  }

  closure(fn: IRFunction, { frame, attribution }: Place): Node {
    const isStatic = !frame || isLoader(fn);
    const made = isStatic ? this.#loaders : (frame.closures ??= new Map<IRFunction, Node>());
    let node = made.get(fn);
    if (!node) {
      const origin = fn.role === 'source' ? functionOrigin(fn) : undefined;
      const maker: Attribution | undefined = fn.role === 'source' ? undefined : attribution;
      const closure = this.values.create({ className: 'Function', code: fn, home: frame, maker, origin });
      made.set(fn, (node = this.solver.singleton(closure.token)));
      this.closureMade(closure, fn);
    }
    return node;
  }

  /** Adds the constraints of one instruction, and gives the node of its target. */
  generate(instruction: Instruction, frame: Frame, registers: Registers): Node {
    const { solver, values } = this;
    switch (instruction.op) {
      case 'constant':
        return values.constant(instruction.value);
      case 'uninitialized':
      case 'checkInitialized':
      case 'staticScope':
        return values.nothing;
      case 'move':
        return this.read(registers, instruction.source);
      case 'builtin':
        return values.builtinNode(instruction.name);
      case 'closure':
        return this.closure(instruction.fn, this.place(frame, instruction.site, 'implicit'));
      case 'newScope':
        instruction.scope.variables.forEach((variable, i) => {
          const first = instruction.values[i] ?? NONE;
          if (first === NONE && variable.initial === 'uninitialized') return;
          solver.include(this.read(registers, first), this.#variable(frame, variable));
        });
        return values.nothing;
      case 'load':
        // r = x:  ⟦r⟧ = ⟦x⟧
        return this.#variable(frame, instruction.variable);
      case 'store':
        // x = v:  ⟦v⟧ ⊆ ⟦x⟧
        solver.include(this.read(registers, instruction.value), this.#variable(frame, instruction.variable));
        return values.nothing;
      case 'call':
      case 'construct':
        return this.#invocation(instruction, frame, registers);
      case 'eval':
        return evaluate(this, instruction, this.read(registers, instruction.source), frame);
      case 'intrinsic': {
        const { name, literal, site } = instruction;
        const operands = instruction.args.map((register) => this.read(registers, register));
        const place = this.place(frame, site, 'implicit');
        return isCommonIntrinsic(name)
          ? commonIntrinsic(this, name, literal, operands, place)
          : this.heapIntrinsic(name as HeapIntrinsic, literal, operands, place);
      }
      default:
        return this.generateHeap(instruction, frame, registers);
    }
  }

  #invocation(instruction: InstructionOf<'call' | 'construct'>, frame: Frame, registers: Registers): Node {
    const { op, site, explicit } = instruction;
    const { attribution } = this.place(frame, site, explicit ? op : 'implicit');
    const explicitSite = explicit && !frame.attribution ? site : undefined;
    if (explicitSite) this.observations.callSites.add(site);

    const callee = this.read(registers, instruction.callee);
    const positional = instruction.args.map((register) => this.read(registers, register));
    const args = instruction.spread ? this.spread(positional[0], { frame, attribution }) : { positional };
    const result = this.solver.node();
    let receiver = this.values.undefined;
    let newTarget: Call['newTarget'];
    if (op === 'call') receiver = this.read(registers, instruction.receiver);
    else newTarget = this.read(registers, instruction.newTarget);
    if (newTarget === callee) newTarget = 'callee';
    this.calls.invoke(callee, { frame, attribution, receiver, args, newTarget, result, explicitSite });
    return result;
  }

  /** Scopes are lexical, so a variable belongs to the nearest enclosing frame that makes its scope. */
  #variable(frame: Frame, variable: Variable): Node {
    let owner: Frame | undefined = frame;
    while (owner && !owner.shape.variables.has(variable)) owner = owner.home;
    const nodes = owner ? (owner.variables ??= new Map<Variable, Node>()) : this.#staticVariables;
    let node = nodes.get(variable);
    if (!node) {
      nodes.set(variable, (node = this.solver.node()));
      this.variables.push([variable, node]);
      if (!owner && variable.initial === 'undefined') this.solver.include(this.values.undefined, node);
    }
    return node;
  }
}
