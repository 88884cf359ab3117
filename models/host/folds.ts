import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { fold, GIVE_UP, type Fold, type Folded } from '../folds/fold.ts';

const PURE_PATH_FUNCTIONS = ['normalize', 'dirname', 'extname'] as const;

const pathFold = (run: (...parts: string[]) => Folded): Fold => fold('string', run);

const isAbsolute = (place: string): boolean => path.isAbsolute(place);

/** Relative paths are resolved against the working directory of the analyzed program, which is not known. */
const resolve = (...parts: string[]): Folded => (parts.some(isAbsolute) ? path.resolve(...parts) : GIVE_UP);

const relative = (from: string, to: string): Folded =>
  isAbsolute(from) && isAbsolute(to) ? path.relative(from, to) : GIVE_UP;

/** The pure functions of the hosts that `$fold` can apply. */
export const HOST_FOLDS: ReadonlyMap<string, Fold> = new Map([
  ...PURE_PATH_FUNCTIONS.map((name): [string, Fold] => [`path.${name}`, pathFold((place) => path[name](place))]),
  ['path.basename', pathFold((place, suffix) => path.basename(place, suffix))],
  ['path.resolve', pathFold(resolve)],
  ['path.relative', pathFold(relative)],
  ['path.isAbsolute', fold('boolean', isAbsolute)],
  ['url.toPath', pathFold((place) => (place.startsWith('file:') ? fileURLToPath(place) : place))],
  ['util.hasDirective', fold('boolean', (format: string) => format.includes('%'))],
  ['util.hasJsonDirective', fold('boolean', (format: string) => /%[joO]/.test(format))],
  ['dom.isPlainName', fold('boolean', (name: string) => /^[a-z][\w-]*$/i.test(name))],
]);
