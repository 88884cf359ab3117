import type { Block, IRFunction } from '../../frontend/ir/functions.ts';
import { NONE, type Instruction, type Register } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import type { Arguments } from '../domains/arguments.ts';
import type { Label, Labels } from '../domains/labels.ts';
import type { ObjectMap } from '../domains/object-maps.ts';
import type { Key } from '../domains/properties.ts';
import { Value } from '../domains/values.ts';
import type { Partition } from '../flow/partitions.ts';
import type { Plan } from '../flow/plan.ts';
import type { EdgeKind } from '../observations.ts';

/** The user's site on whose behalf something runs, and the kind of edge that it makes. */
export interface Origin {
  readonly site: Site;
  readonly kind: EdgeKind;
  /** Takes the edges instead, if the code runs for many sites at once. `site` is then the first of them. */
  readonly relay?: Relay;
}

export interface Relay {
  readonly id: string;
  addCallee(callee: Label): void;
}

/** What a function is entered with. */
export interface Entry {
  readonly callee: Value;
  readonly receiver: Value;
  /** Undefined unless it is constructed. */
  readonly newTarget: Value;
  readonly scope: Value;
  readonly args: Arguments;
}

/**
 * Keeps the states between blocks. Before a block is evaluated the store puts its state into the frame's registers and
 * the heap; the semantics never see another block's.
 */
export interface Store {
  /** The current state goes on to the block. */
  flow(to: Block, partition: Partition): void;
}

/** Where the current state goes when it leaves the function. */
export interface Exit {
  returns(value: Value): void;
  throws(value: Value): void;
  /** Whether the current path is one of several through the function. Known only if it is inlined. */
  readonly isUncertain?: boolean;
}

/** One activation while it is being evaluated. */
export class Frame {
  registers: Value[] = [];
  store!: Store;
  block!: Block;
  step: Instruction | undefined;
  /** Whether it is evaluating a guard for one kind of value. */
  isTesting = false;
  /** Whether it is evaluating a step that has failed once more, with an unknown operand. */
  isResuming = false;
  /** In exact code: the functions that were last read from several objects at once, and the heap before that. */
  methodsRead:
    { readonly methods: Labels; readonly owners: Labels; readonly block: Block; readonly heap: ObjectMap } | undefined;
  /** The object that `new` made for a base constructor. */
  constructed: Value | undefined;

  constructor(
    readonly fn: IRFunction,
    readonly plan: Plan,
    public entry: Entry,
    public exit: Exit,
    public partition: Partition,
    /** Set for glue that a user's site reached. */
    readonly origin: Origin | undefined,
    /** The frame into which this one is inlined. */
    readonly caller?: Frame,
    /** Whether it, or a frame that it is inlined into, is only one of several callees. */
    readonly isAlternative = false,
  ) {}

  get(register: Register): Value {
    return register === NONE ? Value.UNDEFINED : this.registers[register];
  }

  set(register: Register, value: Value): void {
    if (register !== NONE) this.registers[register] = value;
  }

  /** The user's site of the current step. */
  get site(): Site | undefined {
    return this.fn.role === 'glue' ? this.origin?.site : (this.step?.site ?? this.fn.site);
  }

  /** The register has been given another value. */
  forgetFieldsOf(base: Register): void {
    if (base === NONE) return;
    for (const field of this.plan.fields) if (field.base === base) this.registers[field.register] = Value.STALE;
  }

  /** Forgets what is remembered about the fields that may have been written. */
  forgetFields(mayBeWritten: (key: Key) => boolean): void {
    for (const { register, key } of this.plan.fields) if (mayBeWritten(key)) this.registers[register] = Value.STALE;
  }
}
