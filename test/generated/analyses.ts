import { loadConfig, type Config } from '../../tuner/config/index.ts';

const SENSITIVITIES = ['determinate', 'fs', '2.1-stack'];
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
  ['propagation', { ...BASELINE, preAnalysis: 'propagation', baseline: false }],
  ['tuned-propagation', { ...TUNED, preAnalysis: 'propagation' }],
  ['tuned-propagation/fs', { ...TUNED, preAnalysis: 'propagation', sensitivity: 'fs' }],
  ['tuned-field', { ...TUNED, preAnalysis: 'field' }],
  // Going on with an unknown result is not part of the paper's algorithm, and may reach code that the baseline does not.
  ['tuned-field/fs', { ...TUNED, preAnalysis: 'field', sensitivity: 'fs', tuning: { above: 0, onEmpty: 'stop' } }],
]);

export const SOUND_ANALYSES = [...ANALYSES.keys()].filter((name) => !name.startsWith('tuned-field'));

const PRESETS = ['determinate/dense', 'determinate/sparse', 'propagation', 'tuned-propagation'];

const VARIANTS = [
  ...['determinate/no-recency', 'fs', 'fs/no-recency', '2.1-stack', '2.1-stack/no-recency'].map((variant) => [
    `${variant}/dense`,
    `${variant}/sparse`,
  ]),
  ['tuned-propagation/fs', 'fs/sparse'],
  ['tuned-field', 'tuned-field/fs', 'fs/sparse'],
];

/** Every program gets the sound presets. The variants take turns, since more programs find more than more analyses do. */
export const analysesFor = (seed: number): string[] => [...PRESETS, ...VARIANTS[seed % VARIANTS.length]];
