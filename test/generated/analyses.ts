import { loadConfig, type Config } from '../../tuner/config/index.ts';

const SENSITIVITIES = ['determinate', 'fs', '2.1-stack'];

/** Each of these is tried under one store. */
const FURTHER: Record<string, Partial<Config>> = {
  ...Object.fromEntries(
    ['2-acyclic', '2.1-obj', '2.1-sig', '2.1-mixed', '2-unroll', 'determinate*arity*1.0-stack*2-unroll'].map(
      (sensitivity) => [sensitivity, { sensitivity }],
    ),
  ),
  overrides: { sensitivity: '1.0-obj', overrides: [{ functions: '*[02468]', sensitivity: 'determinate' }] },
  'no-refinement': { refinement: false },
  'no-lazy-propagation': { lazyPropagation: false },
  'plain-domains': { domains: { strings: [], numbers: 'none' } },
  'class-domains': { domains: { strings: ['classes'], numbers: 'constants' } },
  'prefix-domains': { domains: { strings: ['prefixes'], numbers: 'ranges' } },
};
const SECONDS = 10;

const BASELINE = loadConfig({ preset: 'baseline', host: 'none', timeout: SECONDS });

const TUNED: Config = { ...BASELINE, sparse: true, tuning: { ...BASELINE.tuning, above: 0 } };

/** The analyses that generated programs are put through, by name. */
export const ANALYSES: ReadonlyMap<string, Config> = new Map([
  ...SENSITIVITIES.flatMap((sensitivity) =>
    [true, false].flatMap((recency) =>
      [false, true].map((sparse): [string, Config] => [
        `${sensitivity}${recency ? '' : '/no-recency'}/${sparse ? 'sparse' : 'dense'}`,
        { ...BASELINE, sensitivity, recency, sparse },
      ]),
    ),
  ),
  ...Object.entries(FURTHER).map(([name, settings], i): [string, Config] => [
    name,
    { ...BASELINE, sparse: i % 2 === 0, ...settings },
  ]),
  ['propagation', { ...BASELINE, preAnalysis: 'propagation', baseline: false }],
  ['tuned-propagation', { ...TUNED, preAnalysis: 'propagation' }],
  ['tuned-propagation/fs', { ...TUNED, preAnalysis: 'propagation', sensitivity: 'fs' }],
  ['tuned-field', { ...TUNED, preAnalysis: 'field' }],
  // Going on with an unknown result is not part of the paper's algorithm, and may reach code that the baseline does not.
  [
    'tuned-field/fs',
    { ...TUNED, preAnalysis: 'field', sensitivity: 'fs', tuning: { ...TUNED.tuning, onEmpty: 'stop' } },
  ],
]);

export const SOUND_ANALYSES = [...ANALYSES.keys()].filter((name) => !name.startsWith('tuned-field'));

const PRESETS = ['determinate/dense', 'determinate/sparse', 'propagation', 'tuned-propagation'];

const VARIANTS = [
  ...['determinate/no-recency', 'fs', 'fs/no-recency', '2.1-stack', '2.1-stack/no-recency'].map((variant) => [
    `${variant}/dense`,
    `${variant}/sparse`,
  ]),
  ...Object.keys(FURTHER).map((name) => [name]),
  ['tuned-propagation/fs', 'fs/sparse'],
  ['tuned-field', 'tuned-field/fs', 'fs/sparse'],
];

/** Every program gets the sound presets. The variants take turns, since more programs find more than more analyses do. */
export const analysesFor = (seed: number): string[] => [...PRESETS, ...VARIANTS[seed % VARIANTS.length]];
