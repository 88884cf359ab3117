import type { Restriction } from '../baseline/restriction.ts';
import type { CutLog } from '../frontend/cuts.ts';
import type { Site } from '../frontend/ir/sites.ts';
import type { Recording } from '../preanalysis/traces/recording.ts';

/** Has what recorded runs have seen stand in for the code and the module names that the baseline cannot work out. */
export function withRecordedCode(
  restriction: Restriction,
  recordings: readonly Recording[],
  cuts: CutLog,
): Restriction {
  function sources(site: Site): string[] | undefined {
    const made = recordings.flatMap((recording) => recording.textsAt(site) ?? []);
    const texts = [...new Set(made.flatMap((each) => each.texts))];
    if (texts.length === 0) return undefined;
    if (made.every((each) => each.complete)) cuts.add(site, 'contour', 'generated code other than the recorded');
    else cuts.add(site, 'unknown-source', 'generated code that ran, but was not recorded');
    return texts;
  }

  function specifiers(site: Site): string[] | undefined {
    const names = [...new Set(recordings.flatMap((recording) => recording.specifiersAt(site) ?? []))];
    if (names.length === 0) return undefined;
    cuts.add(site, 'contour', 'modules other than the recorded');
    return names;
  }

  return Object.assign(restriction, { sources, specifiers });
}
