import { join } from 'node:path';
import * as assert from 'uvu/assert';
import type { CheckFacts } from '../../clients/check/findings.ts';
import { findingsInquiry } from '../../clients/check/inquiry.ts';
import { loadConfig, type ConfigInput } from '../../tuner/config/index.ts';
import { runAnalysis } from '../../tuner/run.ts';
import { workspace } from '../support/workspace.ts';

/** What `check --all` finds in a script, in this process. */
export function checkSource(source: string, config: ConfigInput = {}): CheckFacts {
  const inquiry = findingsInquiry();
  const entry = join(workspace({ 'main.js': source }), 'main.js');
  const resolved = loadConfig({ config: { extends: 'baseline', host: 'none', ...config } });
  return inquiry.conclude(runAnalysis([entry], resolved, undefined, undefined, inquiry));
}

const MARK = /\/\/ @(definite|possible) ([a-z-]+)( caught)?/g;

/**
 * Checks that the findings of the rules are exactly those that the comments say: `@definite rule` or `@possible rule`
 * on the line of each, with `caught` after it for an error that is. By default the rules are those of errors.
 */
export function expectFindings(source: string, config: ConfigInput = {}, rules?: readonly string[]): void {
  const expected = source
    .split('\n')
    .flatMap((text, i) =>
      [...text.matchAll(MARK)].map(([, certainty, rule, caught = '']) => `${i + 1}: ${certainty} ${rule}${caught}`),
    );
  const actual = checkSource(source, config)
    .findings.filter(({ rule, error }) => rules?.includes(rule) ?? error !== null)
    .map(
      ({ location, certainty, rule, error, uncaught }) =>
        `${location.line}: ${certainty} ${rule}${error && !uncaught ? ' caught' : ''}`,
    );
  assert.equal(actual, expected);
}
