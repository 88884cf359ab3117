import type { EdgeKind } from '../../baseline/observations.ts';
import type { CutReason } from '../../frontend/cuts.ts';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { Atoms, type Token } from './atoms.ts';
import { Values, type Absorber, type Value } from './values.ts';

// All that the analysis knows, as plain data. Registers are no part of it: evaluating a frame finds them again.

/** A location outside the heap, and the frames to evaluate again when it grows. */
export class Cell {
  readonly readers = new Set<Frame>();

  constructor(public value: Value) {}
}

/** A string or a symbol; ANY_NUMBER or ANY_STRING for some such key; or, below zero, a slot or the prototype. */
export type Key = number;

export const Presence = { none: 0, hidden: 1, enumerable: 2 } as const;

export class Property {
  get: Value;
  set: Value;
  presence: number = Presence.none;
  /** Whether the object has it from birth, and it is never deleted. */
  isCertain = false;

  constructor(public value: Value) {
    this.get = this.set = value;
  }
}

/** An abstract object or symbol. */
export class Entity {
  readonly properties = new Map<Key, Property>();
  /** The frames that have read it. Each knows under which keys it has read objects. */
  readonly readers = new Set<Frame>();
  /** Its name among the models. */
  builtin: string | undefined = undefined;
  /** The frame and the instruction that made it. A closure sees that frame's variables. */
  home: Frame | undefined = undefined;
  position = 0;
  /** Of a closure. That of a model is looked up in the code of its home when it is needed. */
  fn: IRFunction | undefined = undefined;
  isClosure = false;
  /** Of an instance: its base constructor. */
  maker: Entity | undefined = undefined;
  isLiteral = false;
  /** Of an `arguments` object whose elements stand for parameters. */
  isAliased = false;
  hasEscaped = false;
  /** The frame of all the calls that have no clone. */
  shared: Frame | undefined = undefined;
  /** Marks it as seen in one walk over prototypes. */
  visit = 0;

  constructor(
    readonly token: Token,
    /** What `$classOf` gives; `Symbol` for a symbol. */
    readonly className: string,
  ) {}
}

export interface Arguments {
  readonly positional: readonly Value[];
  /** What each further argument may be, undefined included, if their number is not known. */
  readonly rest?: Value;
}

const POSITIONS = 2 ** 22;
const SLOTS = 8;

/** Names an instruction of a frame, for one key, and one of a few things that it does. */
export const placeKey = (position: number, partition: Token, slot: number): number =>
  (partition * POSITIONS + position) * SLOTS + slot;

export const partsOfPlace = (key: number): { partition: Token; slot: number } => ({
  partition: Math.floor(key / SLOTS / POSITIONS),
  slot: key % SLOTS,
});

/** One way in which one instruction of a frame makes functions run. */
export class CallPoint {
  /** By callee. */
  readonly targets = new Map<Entity, Frame>();
  /** What `new` has made here, by constructor and new target. */
  instances: Map<number, Entity> | undefined = undefined;
  callsBuiltin = false;
  /** In a flood: it may call any function that has escaped, and the marks of the value that it calls. */
  callsUnknown = false;
  marks: Value | undefined = undefined;
  /** A bit for each argument that may be generated code. The last stands for all further ones. */
  generated = 0;

  constructor(
    readonly frame: Frame,
    readonly position: number,
    readonly kind: EdgeKind,
    /** The key for which the instruction is copied, or 0. */
    readonly partition: Token,
  ) {}
}

export interface FrameCut {
  readonly position: number;
  readonly reason: CutReason;
  readonly dropped: string;
}

/** `model` is glue from a model file, and `conversion` the analysis's own. */
export const FRAME_ROLES = ['source', 'part', 'glue', 'model', 'conversion'] as const;
export type FrameRole = (typeof FRAME_ROLES)[number];

/** A function in a context. It is shared by all callers, or cloned for one call point. */
export class Frame {
  /** Undefined until the first call. */
  args: Arguments | undefined = undefined;
  receiver: Value;
  newTarget: Value;
  readonly result: Cell;
  /** By their index in the function's plan. */
  readonly variables: (Cell | undefined)[] = [];
  readonly points = new Map<number, CallPoint>();
  readonly allocations = new Map<number, Entity>();
  readonly keysRead = new Set<Key>();
  readonly cuts: FrameCut[] = [];
  /** Of the outermost glue at a site: how many more frames may be cloned below it. */
  clonesLeft = 0;
  isStale = false;
  isActive = false;

  constructor(
    readonly id: number,
    /** The function, or the object that a conversion converts. */
    readonly callee: Entity,
    readonly role: FrameRole,
    /** Of a clone: the frame that called it. */
    readonly caller: Frame | undefined,
    nothing: Value,
  ) {
    this.receiver = this.newTarget = nothing;
    this.result = new Cell(nothing);
  }

  /** Whether its sites are the user's. */
  get isWritten(): boolean {
    return this.role === 'source' || this.role === 'part';
  }
}

/** Why the analysis gave up its heap. */
export interface FloodCause {
  readonly site: Site | undefined;
  readonly what: string;
}

export class State {
  readonly atoms = new Atoms();
  readonly values: Values;
  readonly frames: Frame[] = [];
  /** By key: the variables of scopes that exist once. */
  readonly staticVariables = new Map<string, Cell>();
  /** The closures that see no frame. */
  readonly staticClosures = new Map<IRFunction, Entity>();
  /** The objects of which there is one, built-ins among them, by a name. */
  readonly named = new Map<string, Entity>();
  /** By constructor and new target. */
  readonly instances = new Map<number, Entity[]>();
  readonly conversions = new Map<Entity, Frame>();
  /** By function of the user's: which of its blocks are reached, and how often it has been cloned. */
  readonly reached = new Map<IRFunction, { blocks: Uint8Array; clones: number }>();
  /** Whatever is thrown, anywhere. */
  readonly thrown: Cell;
  /** In a flood: by property name, the marks stored under it. */
  readonly marked = new Map<Key, Cell>();
  /** The instructions of the user's functions that are reached, and those evaluated in all. */
  size = 0;
  work = 0;
  /** Whether there has been a sign of a flood. */
  isSuspect = false;

  constructor(
    absorber: Absorber,
    readonly flood: FloodCause | undefined,
    /** In a flood: the names that leave marks. */
    readonly watched: readonly string[],
  ) {
    this.values = new Values(this.atoms, absorber);
    this.thrown = new Cell(this.values.nothing);
  }
}
