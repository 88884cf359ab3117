import { join, relative } from 'node:path';
import type { InquiryName } from '../../clients/inquiries.ts';
import { runPrograms } from '../../clients/projects/runs.ts';
import { respond } from '../../clients/respond.ts';
import { unpack } from '../../clients/result.ts';
import { planPrograms } from '../../frontend/inputs/entries.ts';
import type { PlanOptions } from '../../frontend/projects/plan.ts';
import { createRealm } from '../../models/realm.ts';
import { loadConfig, type ConfigOptions } from '../../tuner/config/index.ts';
import { workspace } from '../support/workspace.ts';

/** An object stands for its JSON. */
export type Project = Record<string, string | object>;

export const write = (project: Project): string =>
  workspace(
    Object.fromEntries(
      Object.entries(project).map(([name, text]) => [name, typeof text === 'string' ? text : JSON.stringify(text)]),
    ),
  );

export const empty = (...names: string[]): Project => Object.fromEntries(names.map((name) => [name, '']));

/** Each launch as its host and its files. */
export function launchesOf(project: Project, entry = '.', options: PlanOptions = {}): string[] {
  const folder = write(project);
  return planPrograms([join(folder, entry)], options)
    .flatMap(({ launches }) => launches)
    .map(({ host, entries }) => {
      const names = entries.map(
        ({ path, calls }) => relative(folder, path) + (Array.isArray(calls) ? `#${calls}` : ''),
      );
      return `${host} ${names.join(' ')}`;
    });
}

export const warningsOf = (project: Project): string[] =>
  planPrograms([write(project)])[0].warnings.map(({ message }) => message);

const realms = new Map();
const realmFor = (host) => realms.get(host) ?? realms.set(host, createRealm(host)).get(host);

/** Analyzes all the programs of a project in this thread. */
export async function analyzeProject(
  project: Project,
  options: ConfigOptions & { entry?: string; inquiry?: InquiryName } = {},
) {
  const { entry = '.', inquiry } = options;
  const wants = { progress: false, contour: false, profile: false, details: true };
  const job = {
    entries: [join(write(project), entry)],
    config: loadConfig({ preset: 'baseline', ...options }),
    wants,
    inquiry,
  };
  const answer = await runPrograms(job, async (each) => {
    const message = await respond(each, () => {}, realmFor);
    if (message.kind !== 'report') throw new Error(JSON.stringify(message));
    return { result: message.report.result!, facts: message.report.facts, contour: undefined, profiles: [] };
  });
  const result = unpack(answer.result);
  const dead = result.functions.filter((fn) => !fn.reachable).map((fn) => fn.name);
  return { result, dead, facts: answer.facts as never };
}
