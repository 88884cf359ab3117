import { readFileSync } from 'node:fs';
import { benchPath } from './subjects.ts';

export const SIDES = ['tuning', 'untouched', 'spare'] as const;

export const KINDS = ['application', 'library'] as const;

/** An entry of the accuracy corpus's manifest. */
export interface Program {
  /** Also the name of its folder, which is where it runs. */
  readonly name: string;
  readonly kind: (typeof KINDS)[number];
  readonly side: (typeof SIDES)[number];
  /** Relative to its folder. */
  readonly entry: string;
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** For a page, as `contour trace --actions` takes them. */
  readonly actions?: readonly (readonly (string | number)[])[];
}

export const corpusPath = (...segments: string[]): string => benchPath('corpus', ...segments);

export function readPrograms(): Program[] {
  const programs = JSON.parse(readFileSync(corpusPath('manifest.json'), 'utf8')) as Program[];
  // A misspelt word would silently take the program out of the means.
  for (const { name, kind, side } of programs) {
    if (!SIDES.includes(side)) throw new Error(`The side of ${name} must be one of ${SIDES.join(', ')}.`);
    if (!KINDS.includes(kind)) throw new Error(`The kind of ${name} must be one of ${KINDS.join(', ')}.`);
  }
  return programs;
}

/** A spare is left out unless it or its side is named. */
export function selectPrograms(
  programs: readonly Program[],
  sides?: readonly string[],
  names?: readonly string[],
): Program[] {
  if (!sides && !names) return programs.filter(({ side }) => side !== 'spare');
  return programs.filter(({ side, name }) => (sides?.includes(side) ?? true) && (names?.includes(name) ?? true));
}
