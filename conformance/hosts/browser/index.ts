import { createRealm } from '../../../models/realm.ts';
import type { HostUnderTest } from '../trials.ts';
import { callTrials } from './calls.ts';
import { Chromium } from './chromium.ts';
import { CENSUS_SOURCE, memberFaults, type Census } from './members.ts';

export function browserUnderTest(executable?: string): HostUnderTest {
  const chromium = new Chromium(executable);
  const takeCensus = (): Promise<Census> =>
    chromium.show(
      '<!doctype html><body>',
      async (page) => JSON.parse(await page.evaluate(`JSON.stringify(${CENSUS_SOURCE})`)) as Census,
    );
  return {
    host: 'browser',
    trials: callTrials,
    run: (path) => chromium.touchesOf(path),
    memberFaults: async () => memberFaults(createRealm('browser'), await takeCensus()),
    close: () => chromium.close(),
  };
}
