import { BYTE_FOLDS } from './folds/bytes.ts';
import { DATE_FOLDS } from './folds/dates.ts';
import { DOM_FOLDS } from './folds/dom.ts';
import type { Fold } from './folds/fold.ts';
import { NUMBER_FOLDS } from './folds/numbers.ts';
import { REGEXP_FOLDS } from './folds/regexps.ts';
import { STRING_FOLDS } from './folds/strings.ts';
import { HOST_FOLDS } from './host/folds.ts';

export { GIVE_UP, type Fold, type FoldData } from './folds/fold.ts';

const FOLDS: ReadonlyMap<string, Fold> = new Map(
  [NUMBER_FOLDS, STRING_FOLDS, REGEXP_FOLDS, DATE_FOLDS, BYTE_FOLDS, DOM_FOLDS].flatMap((table) =>
    Object.entries(table),
  ),
);

/** The pure function that `$fold(name, ...)` applies. None depends on the clock, time zone, locale or chance. */
export function findFold(name: string): Fold | undefined {
  return FOLDS.get(name) ?? HOST_FOLDS.get(name);
}
