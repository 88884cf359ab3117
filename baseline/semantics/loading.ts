import type { Instruction } from '../../frontend/ir/instructions.ts';
import type { Site, SourceFile } from '../../frontend/ir/sites.ts';
import type { Value } from '../domains/values.ts';
import { isInTry, type Absence } from './absences.ts';
import type { Frame } from './frame.ts';
import { Lookup } from './lookup.ts';
import type { Machine } from './machine.ts';

interface Raised {
  readonly site: Site;
  readonly thrown: Value;
  /** Read at once from an error of the program's, which may not be in the heap later. */
  readonly description: Description | undefined;
  readonly isByHost: boolean;
}

interface Description {
  readonly error: string | null;
  readonly message: string;
}

const MAX_QUOTED = 60;

function quoted({ file, start, end }: Site): string {
  const text = file.text.slice(start, Math.min(end, start + 4 * MAX_QUOTED)).replace(/\s+/g, ' ');
  return `\`${text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED - 1)}…` : text}\``;
}

const describeAbsence = ({ name, isGlobal, site }: Absence): Description =>
  isGlobal
    ? { error: 'ReferenceError', message: `\`${name}\` is not defined` }
    : { error: 'TypeError', message: `${quoted(site)} is undefined` };

function* userFrames(innermost: Frame): Generator<Frame> {
  for (let frame: Frame | undefined = innermost; frame; frame = frame.caller) if (frame.fn.role !== 'glue') yield frame;
}

/** Whether an error here ends every run of the top levels that are under way. An async function only rejects. */
const isFatal = (frame: Frame): boolean =>
  [...userFrames(frame)].every(
    ({ block, exit, fn }) => exit.isUncertain === false && !isInTry(block) && (fn.flavor !== 'async' || fn.isTopLevel),
  );

/** Notices that an entry cannot finish loading, and where the error that stops it comes from. */
export class Loading {
  /** The first cause of the error that is on its way, if exact code has raised it. */
  #raised: Raised | undefined;
  /** What comes out of a region is what it may throw, also if it is an endless loop that never does. */
  #isAfterRegion = false;
  #mayHaveExited = false;
  #entry!: SourceFile;
  #isLoading = false;

  constructor(private readonly machine: Machine) {}

  /** Where the error that is on its way was raised, if that is known. */
  get cause(): Site | undefined {
    return this.#raised?.site;
  }

  /** The script or module in that file starts to load. */
  begin(entry: SourceFile): void {
    this.#isLoading = true;
    this.#entry = entry;
    this.#mayHaveExited = false;
    this.noteCompleted();
  }

  /** One of the user's steps has completed. */
  noteCompleted(): void {
    this.#raised = undefined;
    this.#isAfterRegion = this.machine.heap.shared !== undefined;
  }

  /** A path may have ended without an error: at `process.exit()`, or in an endless loop. */
  noteExit(): void {
    this.#mayHaveExited = true;
    this.#raised = undefined;
  }

  noteRaised(thrown: Value): void {
    const { frame, heap } = this.machine;
    this.#isAfterRegion ||= heap.shared !== undefined;
    if (!this.#isLoading || this.#isAfterRegion || (this.#raised && thrown.includes(this.#raised.thrown))) return;
    const { site } = frame;
    const isBuiltin = thrown.objects.length > 0 && thrown.objects.every((label) => label.initial);
    const isByLanguage = isBuiltin && frame.fn.role !== 'glue';
    // A program that either exits or throws an error of its own does what it is meant to.
    if (!site || (this.#mayHaveExited && !isByLanguage)) return;
    const isByHost = frame.fn.role === 'glue' && !frame.fn.site.file.name.startsWith('models/ecmascript/');
    const description = isBuiltin ? undefined : this.#describe(thrown, site);
    this.#raised = { site, thrown, description, isByHost };
  }

  /** The step throws for want of something in the host's model, and the analysis goes on behind it. */
  passOver(step: Instruction, absence: Absence): void {
    const { frame, heap, program } = this.machine;
    const description = describeAbsence(absence);
    const dropped = `what ${quoted(absence.site)} is, which the model of the host \`${program.host}\` does not have`;
    this.machine.cut('absent-in-host', dropped);
    if (this.#isLoading && !heap.shared && isFatal(frame)) this.#report(step.site, description, false);
  }

  /** Whether to go on behind a step of a top level that fails with an error that may be the fault of a model. */
  passesOverFailure(): boolean {
    const { frame, heap } = this.machine;
    const raised = this.#raised;
    if (!raised || heap.shared || !frame.fn.isTopLevel || this.#isCertain(raised) || !isFatal(frame)) return false;
    return this.#reportRaised(raised);
  }

  /** The top level has ended. Gives a function that reports the error, for the case that it has thrown on every path. */
  end(): () => void {
    const raised = this.#raised;
    this.#raised = undefined;
    this.#isLoading = false;
    return () => void (raised && this.#reportRaised(raised));
  }

  #isCertain({ isByHost }: Raised): boolean {
    const { absences, program } = this.machine;
    return program.host === 'none' || !(isByHost || absences.wasAnyMet);
  }

  #reportRaised(raised: Raised): boolean {
    const { cuts } = this.machine.observations;
    const { site, thrown } = raised;
    // A contour may have removed the very value that would have been right.
    if (cuts.list().some(({ reason }) => reason === 'contour')) return false;
    const isCertain = this.#isCertain(raised) && cuts.list().length + this.machine.program.cuts.list().length === 0;
    if (!this.#isCertain(raised))
      cuts.add(site, 'absent-in-host', 'the runs without this error, which may be due to the model of the host');
    this.#report(site, raised.description ?? this.#describe(thrown, site), isCertain);
    return true;
  }

  /** What goes wrong behind the first error is only a guess. */
  #report(site: Site, description: Description, isCertain: boolean): void {
    const { loadErrors } = this.machine.observations;
    const entry = this.#entry;
    if (!loadErrors.some((known) => known.entry === entry)) loadErrors.push({ entry, site, isCertain, ...description });
  }

  #describe({ objects, strings }: Value, site: Site): Description {
    const text = (key: string): string | undefined =>
      new Lookup(this.machine.heap, 'shape').searchKey(objects, key).found.value.strings?.single;
    return { error: text('name') ?? null, message: (text('message') ?? strings?.single) || `${quoted(site)} throws` };
  }
}
