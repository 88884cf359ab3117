import { join } from 'node:path';
import { Budget } from '../../baseline/budget.ts';
import { Observations } from '../../baseline/observations.ts';
import { loadProgram } from '../../frontend/load-program.ts';
import { createRealm } from '../../models/realm.ts';
import { runPreAnalysis } from '../../preanalysis/index.ts';
import { workspace } from '../support/workspace.ts';

/** Runs a pre-analysis on `main.js`, or on the first of the files. */
export function preAnalyze(kind, source, options = {}) {
  const files = typeof source === 'string' ? { 'main.js': source } : source;
  const program = loadProgram({ entries: [join(workspace(files), Object.keys(files)[0])] });
  const observations = options.observations ?? new Observations();
  const contour = runPreAnalysis(kind, program, createRealm(program.host), {
    budget: new Budget(30),
    ...options,
    observations,
  });
  const textAt = ({ file, start, end }) => file.text.slice(start, end);
  return {
    contour,
    program,
    observations,
    /** `site text: kind callee`, in order. */
    edges: () =>
      [...observations.edges]
        .flatMap(([site, callees]) =>
          [...callees].map(([fn, how]) => `${textAt(site)}: ${how} ${fn.isTopLevel ? fn.site.file.name : fn.name}`),
        )
        .sort(),
    cuts: () => observations.cuts.list().flatMap(({ site, reason }) => (site ? `${textAt(site)}: ${reason}` : [])),
    named: (name) => program.files.flatMap((file) => file.functions).find((fn) => fn.name === name),
  };
}
