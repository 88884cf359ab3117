import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Result } from '../clients/result-schema.ts';
import type { Plan } from './parts.ts';
import type { Subject } from './subjects.ts';
import type { Table } from './tables.ts';

const EMPTY = {
  formatVersion: 1,
  source: 'field',
  sound: false,
  bounds: 'functions',
  callees: {},
  properties: {},
  anyProperty: [],
  variables: {},
};

/** The paper's setting: a baseline that tells no calls apart, and a meet at every step. */
const PAPER = ['sensitivity=fs', 'tuning.above=0'];

/** A meet that never bites is the meet with a contour that allows everything. */
const NEVER = `tuning.above=${Number.MAX_SAFE_INTEGER}`;

function describeRun({ cli, secondsFor }: Plan, { entry, folder }: Subject, settings: readonly string[]): string {
  const flags = ['--preset', 'tuned-field', '--timeout', String(secondsFor('tuned-field')), '--format', 'json'];
  const args = [cli, 'analyze', entry, ...flags, ...settings.flatMap((setting) => ['--set', setting])];
  const output = execFileSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 30 });
  const { metrics, status } = JSON.parse(output) as Result;
  return `${metrics.reachableFunctions}, ${metrics.meanCallees.toFixed(2)}${status === 'partial' ? '*' : ''}`;
}

function savedContour({ cli, scratch }: Plan, { name, entry, folder }: Subject): string {
  const path = join(scratch, `${name}-contour.json`);
  const args = [cli, 'analyze', entry, '--preset', 'field', '--save-contour', path];
  execFileSync(process.execPath, args, { cwd: folder, stdio: 'ignore' });
  return path;
}

/** What the meet does. All three contours come from files, so that none has a call graph to complete the result from. */
export function contours(plan: Plan): Table[] {
  const empty = join(plan.scratch, 'empty-contour.json');
  writeFileSync(empty, JSON.stringify(EMPTY));
  const rows = plan.subjects.map((subject) => {
    const variants = [[`contour=${savedContour(plan, subject)}`], [`contour=${empty}`], [`contour=${empty}`, NEVER]];
    return [subject.name, ...variants.map((settings) => describeRun(plan, subject, [...PAPER, ...settings]))];
  });
  const header = ['Subject', 'its contour', 'an empty one', 'one that allows everything'];
  return [
    { title: 'tuned-field within three contours: reachable functions, callees per site', rows: [header, ...rows] },
  ];
}
