import { join } from 'node:path';
import { resultOf } from '../../clients/result.ts';
import type { Result } from '../../clients/result-schema.ts';
import { loadConfig } from '../../tuner/config/index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import type { Analysis } from './marks.ts';
import { workspace, type Files } from './workspace.ts';

/** Analyzes files in this process. The entry is the first of them, unless `entries` names others. */
export function resultFor(analysis: Analysis, files: Files, entries = Object.keys(files).slice(0, 1)): Result {
  const folder = workspace(files);
  const config = loadConfig(typeof analysis === 'string' ? { preset: analysis } : { config: analysis });
  return resultOf(
    runAnalysis(
      entries.map((entry) => join(folder, entry)),
      config,
    ),
  );
}

export const reachedNames = ({ functions }: Result): string[] =>
  functions.filter((fn) => fn.reachable && !fn.topLevel).map((fn) => fn.name);
