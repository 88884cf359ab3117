import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../frontend/input-error.ts';
import { packagePath } from '../../frontend/package-root.ts';
import type { PortableConfig } from '../../tuner/config/index.ts';
import type { PortableAnalyzer } from '../compare.ts';
import { customModuleOf } from '../custom-sensitivity.ts';
import type { BatchRow, RowNames } from './rows.ts';

/** An entry, or several that form one program. */
export type Subject = string | readonly string[];

/** One analyzer on one subject, as plain data that means the same on every machine. */
export interface BatchJob extends RowNames {
  /** A digest of all the rest, and of the version of Contour. */
  readonly key: string;
  /** Absolute. */
  readonly entries: readonly string[];
  /** The machine that runs the job gives it a memory budget, unless it has one. */
  readonly config: PortableConfig;
}

/** Takes the row of each job, once. */
export type Collect = (job: BatchJob, row: BatchRow) => void;

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;

/** A pattern that takes files away keeps its mark in front. */
const absolute = (folder: string, entry: string): string =>
  entry.startsWith('!') ? `!${resolve(folder, entry.slice(1))}` : resolve(folder, entry);

/** By subject, then by analyzer. A subject that is given twice counts once. */
export function jobsOf(
  subjects: readonly Subject[],
  analyzers: readonly PortableAnalyzer[],
  folder: string,
): BatchJob[] {
  const programs = new Map(
    subjects.map((subject) => [subject].flat()).map((entries) => [entries.join(' + '), entries]),
  );
  if (programs.size === 0) throw new InputError('no subject was given');
  if (programs.has('')) throw new InputError('a subject has no entry');
  for (const { config } of analyzers) customModuleOf(config, undefined);
  const version = packageVersion();
  return [...programs].flatMap(([subject, written]) => {
    const entries = written.map((entry) => absolute(folder, entry));
    return analyzers.map(({ name: analyzer, config }) => {
      const job = { subject, analyzer, entries, config };
      const key = createHash('sha256').update(version).update(JSON.stringify(job)).digest('hex').slice(0, 32);
      return { key, ...job };
    });
  });
}
