import type { PageNote } from '../data.ts';
import { byId, counted, element, fill, groupBy, grouped, pagedList, span, type Child } from './dom.ts';
import { link, placeLink, siteRoute } from './links.ts';
import type { Model } from './model.ts';

const MEANINGS = new Map([
  ['unresolved-module', 'A module or script that was not found, could not be read, or is remote.'],
  ['excluded-module', 'A package that the config leaves out.'],
  ['native-addon', 'Machine code, which cannot be analyzed.'],
  ['syntax-error', 'Code that does not parse.'],
  ['unknown-source', 'Text that is evaluated, and is not known.'],
  ['unknown-code', 'A call into code that the analysis does not have.'],
  ['unmodelled', 'Behaviour that this analysis does not model.'],
  ['absent-in-host', "A use of something that the host's model lacks. The analysis went on with an unknown value."],
  ['inherited-key', 'An unknown key may be `constructor` or `__proto__`, and what it finds is called or written to.'],
  ['uncaught-error', 'An error may leave a long script half loaded, and the page then goes on.'],
  ['contour', 'Values or callees that an unsound contour removed, so that the analysis could finish.'],
  ['budget', 'What was left when time, memory or effort ran out.'],
]);

function noteGroup(model: Model, title: string, meaning: string | undefined, notes: readonly PageNote[]): Child {
  const row = ({ at, text }: PageNote): Child =>
    element(
      'div',
      { className: 'entry' },
      at.length > 0 ? placeLink(model, at[0]) : span('place', 'no place in a file'),
      span('', text),
    );
  return [
    element('h2', {}, title, span('count', grouped(notes.length))),
    element('p', { className: 'muted' }, meaning),
    pagedList(notes, row),
  ];
}

/** The rarest reasons come first: one missing module says more than a thousand trimmed sets. */
export function drawCuts(model: Model): void {
  const { cuts, missed } = model.data;
  const groups = [...groupBy(cuts, ({ reason }) => reason)].sort(([, a], [, b]) => a.length - b.length);
  fill(
    byId('cuts'),
    cuts.length === 0 && element('p', { className: 'empty' }, 'There are no cuts.'),
    missed.length > 0 &&
      noteGroup(model, 'Missed edges', 'Calls that a recorded run made, and that the result lacks.', missed),
    groups.map(([reason, notes]) => noteGroup(model, reason, MEANINGS.get(reason), notes)),
  );
}

/** The call sites that say most about precision: those with many callees, and those with none. */
export function drawNotableSites(model: Model): void {
  const { sites } = model.data;
  const calleesAt = (site: number): number => model.targetsOf(sites[site]).length;
  const calls = [...sites.keys()].filter((site) => sites[site].isCall && sites[site].at.length > 0);
  const row = (site: number): Child => {
    const { at, from } = sites[site];
    const within = from === null ? '' : `in ${model.nameOf(from)}`;
    const text = calleesAt(site) > 0 ? `${counted(calleesAt(site), 'callee')}, ${within}` : within;
    return element(
      'div',
      { className: 'entry' },
      link(siteRoute(model, site), 'place', model.placeOf(at[0])),
      span('', text),
    );
  };
  const list = (title: string, found: readonly number[]): Child =>
    found.length > 0 && [element('h2', {}, title, span('count', grouped(found.length))), pagedList(found, row, 8)];
  fill(
    byId('widest'),
    list(
      'Call sites with several callees',
      calls.filter((site) => calleesAt(site) > 1).sort((a, b) => calleesAt(b) - calleesAt(a)),
    ),
    list(
      'Unresolved call sites',
      calls.filter((site) => calleesAt(site) === 0 && !sites[site].builtin),
    ),
  );
}
