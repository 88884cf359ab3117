import type { Budget } from '../../baseline/budget.ts';
import type { EdgeKind, Observations } from '../../baseline/observations.ts';
import { CLONES_PER_SITE, POOL_WEIGHT, SET_LIMITS } from '../../configs/thresholds.ts';
import type { IRFunction, Variable } from '../../frontend/ir/functions.ts';
import { NONE, type Register } from '../../frontend/ir/instructions.ts';
import type { Site } from '../../frontend/ir/sites.ts';
import { packageOf } from '../../frontend/packages.ts';
import type { Program } from '../../frontend/program.ts';
import type { Realm } from '../../models/templates.ts';
import type { Contour } from '../contour.ts';
import type { Hints } from '../hints.ts';
import { Region, Solver, type Node } from '../solver/solver.ts';
import { Family, type Token } from '../solver/tokens.ts';
import { Access } from './access.ts';
import { Ledger } from './attribution.ts';
import { contourOf } from './bounds.ts';
import { Builtins } from './builtins.ts';
import { Calls, type Place } from './calls.ts';
import { Conditions } from './conditions.ts';
import { Dispatch } from './dispatch.ts';
import type { Arguments, Frame } from './frames.ts';
import { ForNewTarget, Functions } from './functions.ts';
import { Heap } from './heap.ts';
import { Hinted } from './hinted.ts';
import { Keys } from './keys.ts';
import { Lists } from './lists.ts';
import { Names } from './names.ts';
import { Orphans } from './orphans.ts';
import { Pools } from './pools.ts';
import { Promises } from './promises.ts';
import { Selections } from './selections.ts';
import { UnknownCode } from './unknown-code.ts';
import { Values } from './values.ts';
import { Views } from './views.ts';
import type { Registers } from './walk.ts';

export interface Setting {
  readonly program: Program;
  readonly realm: Realm;
  readonly budget: Budget;
  readonly observations: Observations;
}

/** The field-based analysis: its parts, and the nodes that they share. docs/contours.md describes it. */
export class Analysis {
  readonly program: Program;
  readonly budget: Budget;
  readonly observations: Observations;
  readonly solver: Solver;
  readonly values: Values;
  readonly ledger: Ledger;
  readonly conditions: Conditions;
  readonly hinted: Hinted = new Hinted(this);
  readonly keys: Keys = new Keys();
  readonly heap: Heap = new Heap(this);
  readonly pools: Pools = new Pools(this);
  readonly views: Views = new Views(this);
  readonly selections: Selections = new Selections(this);
  readonly names: Names = new Names(this);
  readonly orphans: Orphans = new Orphans(this);
  readonly builtins: Builtins = new Builtins(this);
  readonly access: Access = new Access(this);
  readonly calls: Calls = new Calls(this);
  readonly dispatch: Dispatch = new Dispatch(this);
  readonly functions: Functions = new Functions(this);
  readonly lists: Lists = new Lists(this);
  readonly promises: Promises = new Promises(this);
  readonly unknownCode: UnknownCode = new UnknownCode(this);
  readonly jsonValue: Node;
  readonly #thrown = new Map<Region, Node>();
  /** Every node of a captured variable. */
  readonly variables: [Variable, Node][] = [];
  readonly #staticVariables = new Map<Variable, Node>();
  readonly #regions = new Map<string, Region>();
  readonly #hostRegion = new Region('host');
  readonly #sharedInstances = new Map<string, Node>();

  constructor({ program, realm, budget, observations }: Setting) {
    this.program = program;
    this.budget = budget;
    this.observations = observations;
    this.solver = new Solver(budget, {
      limits: Object.keys(Family).map((family) => ({ exact: Infinity, ...SET_LIMITS })[family as keyof typeof Family]),
      poolWeight: POOL_WEIGHT,
      newPool: (family, region) => this.#poolFor(family, region),
      membersOf: (pool) => this.values.entity(pool)!.members!,
    });
    this.values = new Values(this.solver, realm, this.#hostRegion);
    this.ledger = new Ledger(observations, CLONES_PER_SITE);
    this.conditions = new Conditions(this);
    this.jsonValue = this.solver.fixed(
      ...this.values.tokensOf(this.values.builtin('unknownDataObject')?.template?.other),
    );
  }

  /** May be called again with further hints, and then goes on from where it was. */
  run(hints?: Hints): Contour {
    if (hints) this.hinted.add(hints);
    try {
      if (this.observations.functions.size === 0) this.#start();
      do this.solver.solve();
      while (this.orphans.adopt());
    } finally {
      this.ledger.settle();
    }
    return contourOf(this);
  }

  #start(): void {
    const place = { frame: undefined, region: this.#hostRegion, attribution: this.ledger.shared('implicit', Infinity) };
    this.observations.cuts.add(
      undefined,
      'unmodelled',
      'implicit conversions, and what a flood or an unknown key hides',
    );
    this.calls.call(this.functions.closure(this.program.main, place), this.values.undefined, [], place);
  }

  /** Data goes back and forth between packages, so pools of their own would all come to hold each other. */
  #poolFor(family: Family, region: Region): Token {
    if (family === Family.functions || family === Family.selections) return this.pools.create(family, region);
    return (this.#hostRegion.pools[family] ??= this.pools.create(family, this.#hostRegion));
  }

  regionOf(fn: IRFunction): Region {
    const unit = packageOf(fn.site.file);
    let region = this.#regions.get(unit);
    if (!region) this.#regions.set(unit, (region = new Region(unit)));
    return region;
  }

  /** What the code of a region throws, which is what its handlers catch. An error from elsewhere is just an error. */
  thrown({ region }: Pick<Place, 'region'>): Node {
    let node = this.#thrown.get(region);
    if (node) return node;
    this.#thrown.set(region, (node = this.solver.node(region)));
    this.solver.include(this.sharedInstance('Error'), node);
    return node;
  }

  read(registers: Registers, register: Register): Node {
    return (register === NONE ? undefined : registers[register]) ?? this.values.undefined;
  }

  argument({ positional, rest }: Arguments, position: number): Node {
    return positional[position] ?? rest ?? this.values.undefined;
  }

  /** User code answers for itself. Glue keeps the way in which it was reached. */
  place(frame: Frame, site: Site, kind: EdgeKind): Place {
    return { frame, region: frame.region, attribution: frame.attribution ?? this.ledger.at(site, kind) };
  }

  /** Scopes are lexical, so a variable belongs to the nearest enclosing frame that makes its scope. */
  variable(frame: Frame, variable: Variable): Node {
    let owner: Frame | undefined = frame;
    while (owner && !owner.shape.variables.has(variable)) owner = owner.home;
    const nodes = owner ? (owner.variables ??= new Map<Variable, Node>()) : this.#staticVariables;
    let node = nodes.get(variable);
    if (!node) {
      nodes.set(variable, (node = this.solver.node((owner ?? frame).region)));
      this.variables.push([variable, node]);
    }
    return node;
  }

  awaitedAt(frame: Frame, site: Site): Node {
    let node = frame.awaited?.get(site);
    if (!node) (frame.awaited ??= new Map<Site, Node>()).set(site, (node = this.solver.node(frame.region)));
    return node;
  }

  /** One object for all those of a built-in class that holds only data. */
  sharedInstance(className: string): Node {
    let node = this.#sharedInstances.get(className);
    if (node) return node;
    const instance = this.values.create({
      className: 'Data',
      region: this.#hostRegion,
      inherits: `${className}.prototype`,
    });
    this.#sharedInstances.set(className, (node = this.values.nodeOf(instance)));
    return node;
  }

  createObject(prototypes: Node, place: Place, className = 'Object'): Node {
    const { values, heap } = this;
    if (prototypes.meaning instanceof ForNewTarget)
      return this.functions.instancesOf(prototypes.meaning.newTarget, place);
    const inherits = values.knownEntity(prototypes)?.template?.name;
    const object = values.create({ className, region: place.region, inherits });
    if (inherits === undefined && !values.known(prototypes)) heap.setPrototype(object, prototypes);
    return values.nodeOf(object);
  }

  textOf(value: Node, place: Place): Node {
    const constant = this.values.known(value);
    if (constant) return this.values.constant(String(constant.value));
    this.dispatch.convert('toString', value, place);
    return this.values.anyString;
  }

  /** Pools may hold each other. */
  runJobs(jobs: Node, place: Place, seen = new Set<Node>()): void {
    if (seen.has(jobs)) return;
    seen.add(jobs);
    this.solver.forEach(jobs, (job) => {
      const entity = this.values.entity(job);
      if (entity?.members) this.runJobs(entity.members, place, seen);
      else if (entity?.code) this.calls.runJob(job, place);
    });
  }
}
