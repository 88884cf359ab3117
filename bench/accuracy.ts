import type { Plan } from './parts.ts';
import { SIDES, corpusPath, type Program } from './programs.ts';
import { tracePath, updateTrace } from './recordings.ts';
import { describeScores, scoreTable, type ScoredProgram } from './scores.ts';
import type { Subject } from './subjects.ts';
import type { Table } from './tables.ts';
import { GRACE_SECONDS, installPackages, type Tool } from './tools.ts';

function scorer(cli: string, preset: string, seconds: number): Tool {
  const flags = ['--preset', preset, '--timeout', String(seconds), '--format', 'csv'];
  return {
    name: `${preset} against its trace`,
    seconds: seconds + GRACE_SECONDS,
    node: process.execPath,
    args: ({ name, entry }, output) => [cli, 'analyze', entry, ...flags, '--against', tracePath(name), '-o', output],
    keepsOutput: true,
  };
}

function subjectOf({ name, entry }: Program): Subject {
  return { name, folder: corpusPath(name), entry: corpusPath(name, entry), scripts: [] };
}

/** How much of each corpus program's recorded run the presets find, with a table for each side. */
export function accuracy({ meter, programs, scoredPresets, secondsFor, cli, scratch }: Plan): Table[] {
  if (programs.length === 0) throw new Error('None of the named programs is on the named side.');
  installPackages(corpusPath());
  // All before the first analysis, so that a broken program shows at once.
  for (const program of programs) updateTrace(program, cli, scratch);
  if (scoredPresets.length === 0) return [];
  const tools = scoredPresets.map((preset) => scorer(cli, preset, secondsFor(preset)));
  const score = (program: Program): ScoredProgram => ({
    program,
    runs: tools.map((tool) => meter.measure(tool, subjectOf(program), describeScores)),
  });
  return SIDES.flatMap((side) => {
    const scored = programs.filter((program) => program.side === side).map(score);
    return scored.length > 0 ? [scoreTable(side, scoredPresets, scored)] : [];
  });
}
