import type { Block, IRFunction, Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Labels } from './domains/labels.ts';
import type { EdgeKind } from './observations.ts';

/** A case that the interpreter has to follow only because something is not known. */
export type Doubt =
  /** An array-like object has no element at an unknown index. */
  | 'hole'
  /** A key made from a random tag is the name of a known property. */
  | 'clash'
  /** A write under an unknown name replaces a property that the object has under a known one. */
  | 'overwrite'
  /** An access under an unknown name runs a getter or setter of a built-in. */
  | 'builtinAccessor'
  /** An unknown name is used on something other than a plain object of the program's. */
  | 'notTable'
  /** A key that may be very many names is followed name by name. */
  | 'wideSplit'
  /** A write under an unknown name has any effect. */
  | 'unknownWrite'
  /** A call gets a context of its own for its data arguments. */
  | 'moreContexts'
  /** A read under an unknown name finds primitives, or many objects. */
  | 'unknownRead';

/** Bounds the work in regions. `fn` is the user's function that is being evaluated, or on whose behalf a model is. */
export interface Fuel {
  charge(fn: IRFunction, steps: number): void;
  /** Whether a context that has already taken these steps is widened, rather than evaluated again. */
  isSpent(fn: IRFunction, stepsInContext: number): boolean;
  /** Runs a region. */
  forRegion(run: () => void): void;
  /** Whether regions have had all their steps, so that every call in one is widened. */
  readonly isExhausted: boolean;
  /** Whether code whose every value is known is followed exactly, however much it computes. */
  readonly followsKnownValues: boolean;
}

/** Narrows what the interpreter finds. A method that takes labels returns those that stay, or its argument if all do. */
export interface Restriction {
  /** `name` is the property that they were read from, if that is known. */
  callees(site: Site, callees: Labels, name: string | undefined, kind: EdgeKind): Labels;
  /** What a read of a data property gives. `name` is undefined if it is not known. */
  property(site: Site, name: string | undefined, objects: Labels): Labels;
  variable(site: Site, variable: Variable, objects: Labels): Labels;
  /** The objects that stay apart in the result of a step in a region. The opaque object stands for the others. */
  result(site: Site, objects: Labels): Labels;
  /** Whether a shared location that holds these objects tells further ones apart. It always does functions. */
  admits(site: Site, known: Labels): boolean;
  /** Whether to follow the case. */
  allows(site: Site, doubt: Doubt): boolean;
  /** Hears that exact code has stored these objects under a computed name. */
  learn(name: string, objects: Labels): void;
  /** Hears that a read has found these objects under one of several names, all of them known. */
  select?(site: Site, objects: Labels): void;
  /** Whether values have been widened, so that a call which seems never to return should be taken to. */
  resumesCalls?(): boolean;
  /** Whether to evaluate a block of the user's code. If not, the path ends there. */
  enters?(block: Block, fn: IRFunction): boolean;
  /** The texts that stand in for code that is not known, at an `eval` or one of its kin. */
  sources?(site: Site): readonly string[] | undefined;
  /** The module specifiers that stand in for one that is not known. */
  specifiers?(site: Site): readonly string[] | undefined;
  /** The names to which a computed key that is not one constant is confined. Numeric keys and symbols always stay. */
  keys?(site: Site): readonly string[] | undefined;
  readonly fuel?: Fuel;
  /** When nothing stays: end the path, or go on with an opaque value. */
  readonly onEmpty: 'stop' | 'skip';
}
