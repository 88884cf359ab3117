import { InputError } from '../../frontend/input-error.ts';
import { installedPackage } from '../../frontend/packages.ts';
import { loadErrorsOf } from '../load-errors.ts';
import { encloses, packageFinder } from '../places.ts';
import type { CallSite, Location, Result, ResultCut, ResultFunction } from '../result-schema.ts';
import { CallPaths, type Step } from './paths.ts';
import { findTarget, functionsNamed, isPlace, itemsAt, unknownName } from './targets.ts';

/** A function is given by its name or as `FILE:LINE`, and a site as `FILE:LINE`. Either place may add `:COLUMN`. */
export type Question = { readonly function: string } | { readonly package: string } | { readonly site: string };

/** Why something that the result lacks may still happen in a run. */
export type Doubt = 'partial' | 'cuts' | 'unsound-analysis';

interface Certainty extends Pick<Result, 'loadErrors'> {
  readonly formatVersion: 1;
  /** Whether what is not reached can never run. That holds if the result is sound. */
  readonly certain: boolean;
  readonly doubt: Doubt | null;
  /** How many cuts the result has. */
  readonly cuts: number;
}

export interface Reach {
  readonly function: ResultFunction;
  /** A shortest call path, which ends with the function. Empty if it is unreachable. */
  readonly path: Step[];
}

export interface FunctionAnswer extends Certainty {
  readonly kind: 'function';
  readonly query: string;
  /** Empty for a place in a file that the program never loads. */
  readonly functions: Reach[];
}

export interface PackageAnswer extends Certainty {
  readonly kind: 'package';
  readonly query: string;
  /** The packages of which the program loads a file. */
  readonly loaded: string[];
  /** In the files that are loaded. `calledFromOutside` marks where the package is entered. */
  readonly reachable: (Reach & { readonly calledFromOutside: boolean })[];
  readonly unreachable: ResultFunction[];
}

export interface SiteAccount {
  readonly site: CallSite;
  /** What the result says that the site may run, now or later. */
  readonly callees: ResultFunction[];
  /** What the baseline found, before the contour met it. Null if it did not run, or the result does not say. */
  readonly baseline: ResultFunction[] | null;
  /** What the contour allows. Null if there was none, or the result does not say. */
  readonly contour: ResultFunction[] | null;
  /** What the baseline found and the contour took away. */
  readonly removed: ResultFunction[];
}

export interface SiteAnswer extends Certainty {
  readonly kind: 'site';
  readonly query: string;
  /** Empty if no call at the place is reached. */
  readonly sites: SiteAccount[];
  /** Those at the place, and in its calls. */
  readonly cutsHere: ResultCut[];
}

export type Answer = FunctionAnswer | PackageAnswer | SiteAnswer;

function certaintyOf(result: Result): Certainty {
  const { sound, status, cuts } = result;
  const doubt = status === 'partial' ? 'partial' : cuts.length > 0 ? 'cuts' : 'unsound-analysis';
  return { formatVersion: 1, ...loadErrorsOf(result), certain: sound, doubt: sound ? null : doubt, cuts: cuts.length };
}

function functionsMeant(result: Result, query: string): ResultFunction[] {
  const named = functionsNamed(result, query);
  if (named.length > 0) return named;
  if (!isPlace(query)) throw unknownName(result, query);
  const target = findTarget(result, query);
  if (!target.isLoaded) return [];
  const written = itemsAt(
    result.functions.filter((fn) => !fn.topLevel),
    target,
  );
  const found = written.length > 0 ? written : itemsAt(result.functions, target);
  if (found.length === 0) throw new InputError(`${query}: there is no function at this place`);
  return found;
}

function whyFunction(result: Result, query: string): FunctionAnswer {
  const paths = new CallPaths(result);
  const functions = functionsMeant(result, query).map((fn) => ({ function: fn, path: paths.to(fn.id) }));
  return { ...certaintyOf(result), kind: 'function', query, functions };
}

function whyPackage(result: Result, query: string): PackageAnswer {
  const packageAt = packageFinder(result);
  // A package may be installed under another name than its own.
  const nameAt = (location: Location): string | undefined =>
    installedPackage(location.file) === query ? query : packageAt(location);
  const packages = result.functions.map(({ location }) => (location ? nameAt(location) : undefined));
  const isOutside = (id: number | null): boolean => id === null || packages[id] !== query;
  const entered = new Set(result.edges.filter(({ from }) => isOutside(from)).map(({ to }) => to));
  const own = result.functions.filter(({ id, topLevel }) => packages[id] === query && !topLevel);
  const paths = new CallPaths(result);
  return {
    ...certaintyOf(result),
    kind: 'package',
    query,
    loaded: [...new Set(packages)].filter((name) => name !== undefined).sort(),
    reachable: own
      .filter((fn) => fn.reachable)
      .map((fn) => ({ function: fn, path: paths.to(fn.id), calledFromOutside: entered.has(fn.id) })),
    unreachable: own.filter((fn) => !fn.reachable),
  };
}

function accountOf(result: Result, site: CallSite): SiteAccount {
  const { functions, edges, config, meets, functionSets = [] } = result;
  const listed = (ids: readonly number[]): ResultFunction[] =>
    [...new Set(ids)].sort((a, b) => a - b).map((id) => functions[id]);
  const isHere = (location: CallSite['location'] | null): boolean =>
    location !== null && encloses(site.location, location) && encloses(location, site.location);
  const callees = [...site.callees, ...edges.filter(({ location }) => isHere(location)).map(({ to }) => to)];
  const account = { site, callees: listed(callees), baseline: null, contour: null, removed: [] };

  if (result.widened) return { ...account, contour: account.callees };
  const meet = meets?.find(({ callSite }) => callSite === site.id);
  if (meet) {
    // A set may be met in one context, and be small enough to be left alone in another.
    const removed = functionSets[meet.removed].filter((id) => !callees.includes(id));
    const [baseline, contour] = [listed([...callees, ...removed]), listed(functionSets[meet.allowed])];
    return { ...account, baseline, contour, removed: listed(removed) };
  }
  const chosen = config.choice?.analysis;
  if (chosen ? chosen === 'baseline' : config.preAnalysis === 'none' && config.contour === null) {
    return { ...account, baseline: account.callees };
  }
  const isPreAnalysis = chosen ? /^(hinted-)?(field|propagation)$/.test(chosen) : !config.baseline;
  return isPreAnalysis ? { ...account, contour: account.callees } : account;
}

function whySite(result: Result, query: string): SiteAnswer {
  const target = findTarget(result, query);
  // A line in the body of a callback lies within the call that passes it, but is no part of that call.
  const [owner] = itemsAt(result.functions, { ...target, column: target.column ?? Infinity });
  const isMeant = ({ location, function: id }: CallSite): boolean =>
    [location, location.original].some((each) => each?.line === target.line) || id === owner?.id;
  // Each link of a chain is a call that starts where the chain does, and ends on its own line.
  const endsHere = ({ location }: CallSite): boolean =>
    target.column === undefined &&
    [location, location.original].some((each) => each?.file === target.file && each.endLine === target.line);
  const found = new Set(itemsAt(result.callSites.filter(isMeant), target));
  const sites = result.callSites.filter((site) => found.has(site) || endsHere(site));
  const isHere = ({ location }: ResultCut): boolean =>
    [location, location?.original].some((each) => each?.file === target.file && each.line === target.line) &&
    (target.column === undefined || sites.length === 0 || sites.some((site) => encloses(site.location, location!)));
  return {
    ...certaintyOf(result),
    kind: 'site',
    query,
    sites: sites.map((site) => accountOf(result, site)),
    cutsHere: result.cuts.filter(isHere),
  };
}

/** Answers a question from a result alone. Throws an InputError if it names something that the program lacks. */
export function why(result: Result, question: { readonly function: string }): FunctionAnswer;
export function why(result: Result, question: { readonly package: string }): PackageAnswer;
export function why(result: Result, question: { readonly site: string }): SiteAnswer;
export function why(result: Result, question: Question): Answer;
export function why(result: Result, question: Question): Answer {
  if ('function' in question) return whyFunction(result, question.function);
  if ('package' in question) return whyPackage(result, question.package);
  if ('site' in question) return whySite(result, question.site);
  throw new InputError('a question names a function, a package or a site');
}
