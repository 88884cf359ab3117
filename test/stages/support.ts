import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { readPolicies } from '../../clients/policies/policy-file.ts';
import { packedResultOf, unpack } from '../../clients/result.ts';
import { loadStageConfig } from '../../clients/stages/settings.ts';
import { StageService } from '../../clients/stages/stage-service.ts';
import { contourToJson } from '../../preanalysis/index.ts';
import { runAnalysis } from '../../tuner/run.ts';

const wantsOf = ({ policy, contour = false }) => ({
  progress: false,
  contour,
  profile: false,
  details: true,
  policies: policy && readPolicies(policy),
});

/** A stage in this thread, whose entries are relative to `folder`. */
export function stageIn(folder, options = {}, build = 'test') {
  const service = new StageService(build);
  const absolute = (additions) => additions.map((each) => (typeof each === 'string' ? join(folder, each) : each));
  const ask = (method, additions, more = {}) =>
    service[method](absolute(additions), loadStageConfig({ ...options, ...more }), wantsOf({ ...options, ...more }));
  return {
    service,
    ask,
    create: (additions, more) => unpack(ask('create', additions, more).result),
    extend: (additions, more) => unpack(ask('extend', additions, more).result),
    /** Another stage, read from this one's file. */
    reloaded(expected) {
      const next = stageIn(folder, options, build);
      next.service.open(service.serialize(), 'base.stage', expected && absolute(expected));
      return next;
    },
  };
}

/** In a flood the sites share their long lists, which are compared once. */
function comparable({ result: { fans, callSites, ...rest }, contour }) {
  const lists = new Map();
  const numberOf = (list) => lists.get(list) ?? lists.set(list, lists.size).size - 1;
  return {
    ...rest,
    timings: undefined,
    changes: undefined,
    // A stage does not keep why its files were chosen.
    entries: undefined,
    fans: fans.map((fan) => ({ ...fan, targets: numberOf(fan.targets) })),
    callSites: callSites.map((site) => ({ ...site, callees: numberOf(site.callees) })),
    lists: [...lists.keys()],
    contour,
  };
}

export function wholeProgram(folder, entries, options = {}) {
  const paths = entries.map((entry) => join(folder, entry));
  const run = runAnalysis(paths, loadStageConfig(options));
  return { result: packedResultOf(run, true), contour: contourToJson(run.contour) };
}

/** Adds the groups one by one, and between them goes through a file wherever `reloads` says so. */
export function inStages(folder, [base, ...groups], options = {}, reloads = () => true) {
  let stage = stageIn(folder, { ...options, contour: true });
  let outcome = stage.ask('create', base);
  for (const group of groups) {
    if (reloads()) stage = stage.reloaded(group);
    outcome = stage.ask('extend', group);
  }
  return outcome;
}

export function expectSame(staged, whole, label = '') {
  const [found, expected] = [staged, whole].map(comparable);
  for (const key of new Set([...Object.keys(found), ...Object.keys(expected)])) {
    const [one, other] = [found[key], expected[key]].map((value) => JSON.stringify(value) ?? '');
    let at = 0;
    while (at < one.length && one[at] === other[at]) at++;
    assert.is(one.slice(Math.max(0, at - 80), at + 80), other.slice(Math.max(0, at - 80), at + 80), `${label}: ${key}`);
  }
}

export const calleesAt = ({ callSites, functions }, file, line) =>
  callSites
    .filter(({ location }) => location.file === file && location.line === line)
    .flatMap(({ callees }) => callees.map((id) => functions[id].name))
    .sort();
