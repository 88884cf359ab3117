import type { Labels } from '../baseline/domains/labels.ts';
import type { EdgeKind } from '../baseline/observations.ts';
import type { Doubt, Fuel, Restriction } from '../baseline/restriction.ts';
import type { CutLog } from '../frontend/cuts.ts';
import type { Block, IRFunction, Variable } from '../frontend/ir/functions.ts';
import type { Instruction } from '../frontend/ir/instructions.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { TracedFunction } from '../frontend/tracing/trace.ts';
import type { Recording } from '../preanalysis/traces/recording.ts';
import type { Config } from './config/index.ts';
import { LocalFuel } from './fuel.ts';
import { Widening } from './widening.ts';

/** A recorder can name the site only of these. */
const ATTRIBUTED: ReadonlySet<EdgeKind> = new Set(['call', 'construct', 'callback']);

/** What the edge into a branch adds to its first block, at the site of the condition. */
const isBookkeeping = ({ op }: Instruction): boolean =>
  op === 'assume' || op === 'move' || op === 'constant' || op === 'staticScope';

/** The site in a block that tells that it did not run. Code that follows other code in a block tells nothing of that. */
function skippedSiteIn({ instructions, terminator }: Block, recording: Recording): Site | undefined {
  for (const step of instructions) {
    if (recording.skippedAround(step.site)) return step.site;
    if (!isBookkeeping(step)) return undefined;
  }
  return 'site' in terminator && recording.skippedAround(terminator.site) ? terminator.site : undefined;
}

/** Keeps the baseline to what one recorded run did: its callees, its branches and its property names. */
export class TraceBounds implements Restriction {
  readonly onEmpty: 'stop' | 'skip';
  readonly fuel: Fuel;
  readonly #widening: Widening;
  readonly #callees = new Map<Site, readonly TracedFunction[] | undefined>();
  readonly #blocks = new Map<Block, boolean>();
  readonly #names = new Map<Site, readonly string[] | undefined>();

  /** `all` are the recordings of this analysis. What one of the others covers is no cut. */
  constructor(
    private readonly recording: Recording,
    private readonly all: readonly Recording[],
    private readonly config: Config,
    private readonly cuts: CutLog,
  ) {
    this.#widening = new Widening(cuts, new LocalFuel(undefined));
    this.fuel = this.#widening.fuel;
    this.onEmpty = config.tuning.onEmpty;
  }

  callees(site: Site, found: Labels, _name: string | undefined, kind: EdgeKind): Labels {
    const callees = this.#widening.withoutStrayBuiltins(site, found);
    if (!this.#callees.has(site)) this.#callees.set(site, this.recording.calleesAt(site));
    const recorded = ATTRIBUTED.has(kind) ? this.#callees.get(site) : undefined;
    const isAllowed = (fn: IRFunction | undefined): boolean =>
      fn?.role !== 'source' || allows(this.recording, recorded, fn);
    if (callees.every(({ fn }) => isAllowed(fn)) || !this.#bites(callees)) return callees;
    for (const { fn } of callees) if (!isAllowed(fn)) this.#noteRemoved(site, fn!, kind);
    return callees.filter(({ fn }) => isAllowed(fn));
  }

  enters(block: Block, fn: IRFunction): boolean {
    if (!this.config.blending.prune) return true;
    if (block.index === 0) return !fn.isTopLevel || this.#entersTopLevel(fn);
    let enters = this.#blocks.get(block);
    if (enters !== undefined) return enters;
    const skipped = skippedSiteIn(block, this.recording);
    this.#blocks.set(block, (enters = !skipped));
    if (skipped && !this.all.some((recording) => hasRun(recording, skipped))) {
      this.cuts.add(skipped, 'contour', 'a branch that did not run');
    }
    return enters;
  }

  keys(site: Site): readonly string[] | undefined {
    if (this.#names.has(site)) return this.#names.get(site);
    const names = this.recording.namesAt(site);
    this.#names.set(site, names);
    if (names?.length) this.cuts.add(site, 'contour', 'property names other than the recorded');
    return names;
  }

  property(site: Site, name: string | undefined, objects: Labels): Labels {
    return name === undefined && !this.#names.get(site) ? this.#widening.selected(site, objects) : objects;
  }

  variable(_site: Site, _variable: Variable, objects: Labels): Labels {
    return objects;
  }

  result(site: Site, objects: Labels): Labels {
    return this.#isFlooding(site) ? this.#widening.result(site, objects) : objects;
  }

  admits(site: Site, known: Labels): boolean {
    return !this.#isFlooding(site) || this.#widening.admits(site, known);
  }

  allows(site: Site, doubt: Doubt): boolean {
    return this.#widening.allows(site, doubt);
  }

  learn(): void {}

  /** A trace keeps most floods away, so sets of objects are left whole as long as there is fuel. */
  #isFlooding({ owner }: Site): boolean {
    return this.#widening.fuel.isLow(owner);
  }

  #bites(callees: Labels): boolean {
    const { above } = this.config.tuning;
    return above === 0 || new Set(callees.filter(({ fn }) => fn?.role === 'source').map(({ fn }) => fn)).size > above;
  }

  #entersTopLevel(fn: IRFunction): boolean {
    if (this.recording.entryOf(fn) !== null) return true;
    if (this.all.every((recording) => !recording.entryOf(fn)))
      this.cuts.add(fn.site, 'contour', 'a script that did not run');
    return false;
  }

  #noteRemoved(site: Site, fn: IRFunction, kind: EdgeKind): void {
    const isCoveredBy = (other: Recording): boolean =>
      other !== this.recording &&
      hasRun(other, site) &&
      allows(other, ATTRIBUTED.has(kind) ? other.calleesAt(site) : undefined, fn);
    if (this.cuts.removed.get(site)?.has(fn) || this.all.some(isCoveredBy)) return;
    this.cuts.add(site, 'contour', 'callees that were not recorded');
    this.cuts.noteRemoved(site, fn);
  }
}

const hasRun = (recording: Recording, site: Site): boolean =>
  !(site.owner && !recording.entryOf(site.owner)) && !recording.skippedAround(site);

/** A function that was entered from no known site may have been called from any. */
function allows(recording: Recording, recorded: readonly TracedFunction[] | undefined, fn: IRFunction): boolean {
  const entry = recording.entryOf(fn);
  if (entry === undefined || fn.isTopLevel) return true;
  return entry !== null && (!recorded || entry.unattributed === true || recorded.includes(entry));
}
