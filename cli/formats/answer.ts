import { placeText } from '../../clients/places.ts';
import type { Location, ResultFunction } from '../../clients/result-schema.ts';
import type { Answer, FunctionAnswer, PackageAnswer, Reach, SiteAccount, SiteAnswer } from '../../clients/why/index.ts';
import type { Step } from '../../clients/why/paths.ts';
import { didYouMean } from '../../tuner/config/index.ts';
import { abbreviate, printable } from './escape.ts';
import { afterLoadErrors } from './load-errors.ts';
import { counted, grouped, table } from './table.ts';
import { indented } from './text.ts';

const NAME_WIDTH = 60;
const LIST_WIDTH = 100;

const VERBS = {
  call: 'calls',
  construct: 'constructs',
  callback: 'calls back',
  accessor: 'runs the accessor',
  implicit: 'implicitly calls',
  async: 'schedules',
  import: 'loads',
} as const;

/** In full, so that an editor can open it. */
const place = (location: Location | null): string => (location ? printable(placeText(location)) : 'evaluated text');

const nameOf = ({ name, topLevel, location }: ResultFunction): string =>
  abbreviate(printable(topLevel && location ? location.file : name), NAME_WIDTH);

const row = (fn: ResultFunction): string[] => [nameOf(fn), place(fn.location)];

/** A run that did not finish knows only what it has reached. */
const notReached = ({ doubt }: Answer): string =>
  doubt === 'partial' ? 'may or may not run: the analysis had not reached it' : 'is unreachable';

function certainty({ doubt, cuts }: Answer): string {
  if (doubt === null) return 'This is certain: the result is sound.';
  if (doubt === 'partial') return 'This is not certain: a budget ended the run; see --timeout.';
  if (doubt === 'cuts')
    return `This is not certain: the result has ${counted(cuts, 'cut')}, which contour analyze lists.`;
  return 'This is not certain: this analysis does not cover every run; try --preset baseline.';
}

function pathLines([{ function: start }, ...steps]: readonly Step[]): string[] {
  const first = start.entry
    ? `the entry ${place(start.location)}`
    : `${row(start).join(' at ')}, which the host or a user of the library runs`;
  const rows = steps.map(({ function: fn, via }) => [place(via!.location), `${VERBS[via!.kind]} ${nameOf(fn)}`]);
  return indented([`from ${first}`, ...table(rows)]);
}

function reachLines({ function: fn, path }: Reach, answer: Answer): string[] {
  const subject = `${nameOf(fn)} (${place(fn.location)})`;
  if (path.length === 0) return [`${subject} ${notReached(answer)}.`, `  ${certainty(answer)}`];
  return [
    `${subject} is reachable${path.length > 1 ? ` in ${counted(path.length - 1, 'step')}` : ''}:`,
    ...pathLines(path),
  ];
}

function functionSections(answer: FunctionAnswer): string[][] {
  if (answer.functions.length > 0) return answer.functions.map((reach) => reachLines(reach, answer));
  return [
    [
      `${printable(answer.query)} ${answer.doubt === 'partial' ? notReached(answer) : 'is unreachable: the program never loads the file'}.`,
      `  ${certainty(answer)}`,
    ],
  ];
}

function packageSections(answer: PackageAnswer): string[][] {
  const { query, loaded, reachable, unreachable } = answer;
  const name = printable(query);
  if (!loaded.includes(query)) {
    const hint = printable(didYouMean(query, loaded)) || '.';
    const others =
      loaded.length > 0 ? `It loads ${abbreviate(printable(loaded.join(', ')), LIST_WIDTH)}.` : 'It loads no package.';
    return [[`The program loads no file of ${name}${hint}`, ...indented([certainty(answer), others])]];
  }
  const total = counted(reachable.length + unreachable.length, 'function');
  const list = (title: string, isEntered: boolean): string[] => {
    const rows = reachable.filter((each) => each.calledFromOutside === isEntered).map((each) => row(each.function));
    return rows.length > 0 ? [title, ...indented(table(rows))] : [];
  };
  return [
    [
      `${name}: ${grouped(reachable.length)} of ${total} in the files that the program loads ${reachable.length === 1 ? 'is' : 'are'} reachable.`,
    ],
    list('Called from outside the package', true),
    list('Reached through those, or as it loads', false),
    [`The rest of the package ${notReached(answer)}.`, `  ${certainty(answer)}`],
  ];
}

function siteLines({ site, callees, baseline, contour, removed }: SiteAccount): string[] {
  const sides = Object.entries({ baseline, contour }).flatMap(([title, list]) =>
    list ? [{ title, ids: new Set(list.map(({ id }) => id)) }] : [],
  );
  const [kept, cut] = [callees, removed].map((list) => new Set(list.map(({ id }) => id)));
  const all = new Map([...callees, ...removed, ...(contour ?? [])].map((fn) => [fn.id, fn]));
  const rows = [...all].map(([id, fn]) => [
    kept.has(id) ? 'called' : cut.has(id) ? 'cut' : '-',
    ...sides.map(({ ids }) => (ids.has(id) ? 'yes' : 'no')),
    ...row(fn),
  ]);
  const header = ['result', ...sides.map(({ title }) => title), 'function', 'defined at'];
  const notes = [
    sides.length === 0 && 'This result does not record what the contour allowed; analyze again.',
    baseline && !contour && 'The baseline ran without a contour.',
    contour && !baseline && 'The callees are those of a pre-analysis, which no baseline has narrowed.',
    contour &&
      callees.some(({ id }) => !contour.some((fn) => fn.id === id)) &&
      'A callee outside the contour stays if its set is small or it is known exactly; see tuning.above.',
  ].filter((note) => typeof note === 'string');
  return [
    `The call at ${place(site.location)} has ${counted(callees.length, 'callee')}${site.builtin ? ', and calls a built-in' : ''}.`,
    ...indented([...(rows.length > 0 ? table([header, ...rows]) : []), ...notes]),
  ];
}

function siteSections(answer: SiteAnswer): string[][] {
  const { query, sites, cutsHere } = answer;
  const cuts = cutsHere.map(({ location, reason, dropped }) => [
    place(location),
    printable(reason),
    printable(dropped),
  ]);
  return [
    ...(sites.length > 0
      ? sites.map(siteLines)
      : [[`No call at ${printable(query)} is reached.`, `  ${certainty(answer)}`]]),
    cuts.length > 0 ? ['Cuts at this place', ...indented(table(cuts))] : ['There is no cut at this place.'],
  ];
}

export function answerText(answer: Answer): string {
  const sections =
    answer.kind === 'function'
      ? functionSections(answer)
      : answer.kind === 'package'
        ? packageSections(answer)
        : siteSections(answer);
  const paragraphs = sections.filter((lines) => lines.length > 0).map((lines) => lines.join('\n'));
  return afterLoadErrors(answer, `${paragraphs.join('\n\n')}\n`);
}
