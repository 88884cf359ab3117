import type { FromSchema } from 'json-schema-to-ts';

export const HOSTS = ['node', 'browser', 'extension', 'none'] as const;

const weight = { type: 'number', minimum: 0, maximum: 1 } as const;

const names = { type: 'array', items: { type: 'string', minLength: 1 } } as const;

const FACTOR = String.raw`(determinate|fs|arity|custom|\d{1,2}\.\d{1,2}-(stack|obj|sig|mixed)|\d{1,2}-(acyclic|unroll))`;

const sensitivitySchema = {
  description: 'How the baseline tells calls and objects apart. A * makes a product.',
  type: 'string',
  pattern: `^${FACTOR}(\\*${FACTOR})*$`,
  examples: ['determinate', 'fs', '5.4-stack', '4-acyclic', '2.1-obj', '1.0-sig', '2.1-mixed', '1.0-stack*3-unroll'],
} as const;

/** The keys of a resolved config. Each has a default, and together those are the preset `tuned-field`. */
export const settingsSchema = {
  type: 'object',
  additionalProperties: false,
  properties: {
    formatVersion: { description: 'The version of this format.', const: 1, default: 1 },
    auto: {
      description: 'Try the baseline alone first, and fall back on the tuned analysis if it does not finish.',
      type: 'boolean',
      default: false,
    },
    preAnalysis: {
      description: 'The cheap analysis that computes the contour. With trace, the traces are the contour.',
      enum: ['none', 'field', 'propagation', 'trace'],
      default: 'field',
    },
    baseline: {
      description: 'Whether the abstract interpreter runs. Without it, the result is that of the pre-analysis.',
      type: 'boolean',
      default: true,
    },
    contour: {
      description: 'A contour saved with --save-contour, to use instead of running the pre-analysis.',
      type: ['string', 'null'],
      minLength: 1,
      default: null,
    },
    traces: {
      description: 'Files written by contour trace. Unless preAnalysis is trace, they fill the holes of the contour.',
      type: 'array',
      items: { type: 'string', minLength: 1 },
      default: [],
    },
    blending: {
      description: 'Settings of the analysis within traces.',
      type: 'object',
      additionalProperties: false,
      properties: {
        prune: { description: 'Leave out the branches that did not run.', type: 'boolean', default: true },
        threshold: {
          description: 'The distance from the traces selected so far, below which a trace is not analyzed.',
          type: 'number',
          minimum: 0,
          maximum: 1,
          default: 0.02,
        },
        weights: {
          description: 'What each kind of news counts in the distance of a trace.',
          type: 'object',
          additionalProperties: false,
          properties: {
            generatedCode: { description: 'Code generated or loaded at run time.', ...weight, default: 0.5 },
            functions: { description: 'Functions entered.', ...weight, default: 0.4 },
            objectTypes: { description: 'Types of the objects made.', ...weight, default: 0.1 },
          },
          default: {},
        },
      },
      default: {},
    },
    propagation: {
      description: 'Settings of the propagation-based pre-analysis.',
      type: 'object',
      additionalProperties: false,
      properties: {
        ignoreComputed: {
          description: 'Ignore property accesses whose name is computed. Faster, but unsound.',
          type: 'boolean',
          default: false,
        },
      },
      default: {},
    },
    sparse: {
      description: 'Propagate values along data dependencies rather than along all control flow.',
      type: 'boolean',
      default: true,
    },
    sensitivity: { ...sensitivitySchema, default: 'determinate' },
    overrides: {
      description: 'Files and functions with a sensitivity of their own. The last entry that fits a function applies.',
      type: 'array',
      items: {
        type: 'object',
        additionalProperties: false,
        properties: {
          files: { description: 'A glob over the file names that results show.', type: 'string', minLength: 1 },
          functions: { description: 'A glob over the function names that results show.', type: 'string', minLength: 1 },
          sensitivity: sensitivitySchema,
        },
        required: ['sensitivity'],
      },
      default: [],
    },
    domains: {
      description: 'What is kept of primitive values.',
      type: 'object',
      additionalProperties: false,
      properties: {
        strings: {
          description: 'Beyond one constant: sets of constants, prefixes and suffixes, the classes numeric and other.',
          type: 'array',
          items: { enum: ['sets', 'prefixes', 'classes'] },
          default: ['sets', 'prefixes', 'classes'],
        },
        numbers: {
          description: 'Constants and ranges of integers, constants alone, or nothing.',
          enum: ['ranges', 'constants', 'none'],
          default: 'ranges',
        },
      },
      default: {},
    },
    refinement: {
      description: 'Narrow variables and properties by the conditions and implicit checks that they have passed.',
      type: 'boolean',
      default: true,
    },
    lazyPropagation: {
      description: 'Analyze a function again only if a part of the heap that it has read has changed.',
      type: 'boolean',
      default: true,
    },
    recency: {
      description: 'Keep the latest object of each allocation site apart, so that writes to it are strong.',
      type: 'boolean',
      default: true,
    },
    specialKeys: {
      description:
        'Let a key that is not known also be __proto__, constructor or another name that all objects inherit.',
      type: 'boolean',
      default: false,
    },
    tuning: {
      description: 'How hard the contour bites.',
      type: 'object',
      additionalProperties: false,
      properties: {
        above: {
          description: 'Meet with the contour only sets of more than this many functions. 0 always meets.',
          type: 'integer',
          minimum: 0,
          default: 8,
        },
        onEmpty: {
          description: 'When the meet leaves a call no callee: go on with an unknown result, or end the path.',
          enum: ['skip', 'stop'],
          default: 'skip',
        },
        widenAt: {
          description:
            'The effort at which a flooding baseline widens to the contour, and so ends with its call graph.',
          type: ['number', 'null'],
          exclusiveMinimum: 0,
          default: null,
        },
        fill: {
          description: 'Has no effect. It is accepted so that stored configs still load.',
          type: 'integer',
          minimum: 0,
          default: 0,
        },
      },
      default: {},
    },
    budget: {
      description: 'Limits at which the run ends with a partial result.',
      type: 'object',
      additionalProperties: false,
      properties: {
        seconds: { description: 'Wall time for all phases.', type: 'number', exclusiveMinimum: 0, default: 60 },
        megabytes: {
          description: "Heap size. With null, it follows the machine's memory.",
          type: ['number', 'null'],
          exclusiveMinimum: 0,
          default: null,
        },
        effort: {
          description:
            'Steps of the main analysis per block reached, beyond which it is flooding. With null, no limit.',
          type: ['number', 'null'],
          exclusiveMinimum: 0,
          default: null,
        },
      },
      default: {},
    },
    host: {
      description: 'What the program runs in. With null, it is inferred from the entries.',
      enum: [...HOSTS, null],
      default: null,
    },
    entries: {
      description: 'What a folder stands for, instead of what its tool chains run. Each starts by itself.',
      type: 'array',
      items: {
        anyOf: [
          { type: 'string', minLength: 1 },
          {
            type: 'object',
            additionalProperties: false,
            properties: {
              path: { description: 'A script, a page or a manifest.', type: 'string', minLength: 1 },
              host: { description: 'What it runs in.', enum: HOSTS },
              calls: { description: 'The exports that are called from outside, or * for all.', ...names },
              globals: { description: 'Names that something else defines for it.', ...names },
            },
            required: ['path'],
          },
        ],
      },
      default: [],
    },
    tests: {
      description: "Also analyze a project's test files, with the globals of their runner.",
      type: 'boolean',
      default: false,
    },
    library: {
      description: 'Also call everything that the entries export or make global, with unknown arguments.',
      type: 'boolean',
      default: false,
    },
    writes: {
      description: 'Also list, for each write of a property, the objects that it may change.',
      type: 'boolean',
      default: false,
    },
    exclude: {
      description: 'Packages that are not read, and count as unknown code.',
      type: 'array',
      items: { type: 'string', minLength: 1 },
      default: [],
    },
    urls: {
      description: 'Local copies of remote scripts: from a URL, or a prefix that ends in a slash, to a file or folder.',
      type: 'object',
      additionalProperties: { type: 'string', minLength: 1 },
      default: {},
    },
    define: {
      description: 'What the build replaces: from an expression to a constant, or to null if that is not known.',
      type: 'object',
      propertyNames: {
        type: 'string',
        pattern: String.raw`^[A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*$`,
        examples: ['process.env.NODE_ENV', '__DEV__'],
      },
      additionalProperties: { type: ['string', 'number', 'boolean', 'null'] },
      default: {},
    },
    parser: {
      description: 'With auto, meriyah reads JavaScript, and typescript-estree reads TypeScript and JSX.',
      enum: ['auto', 'typescript-estree'],
      default: 'auto',
    },
  },
} as const;

/** What `auto` adds to the config in its result. */
export const choiceSchema = {
  description: 'What auto chose, and why. Ignored in a config, so that the config of a result can be used again.',
  type: 'object',
  additionalProperties: false,
  properties: { analysis: { type: 'string' }, reason: { type: 'string' } },
  required: ['analysis', 'reason'],
} as const;

/** What a config file may hold. `npm run schema` writes it to configs/schema.json. */
export const configSchema = {
  $schema: 'http://json-schema.org/draft-07/schema#',
  title: 'Contour configuration',
  ...settingsSchema,
  properties: {
    $schema: { description: 'The path of this schema, for editors.', type: 'string' },
    description: { description: 'What this config is for.', type: 'string' },
    extends: {
      description: 'The preset, or the config file relative to this one, that gives the keys left out here.',
      type: 'string',
      minLength: 1,
    },
    ...settingsSchema.properties,
    choice: choiceSchema,
  },
} as const;

/** A config that has every key, and is the same on every machine. */
export type PortableConfig = FromSchema<typeof settingsSchema>;

/** A resolved config: every key is present, and the memory budget is a number. */
export type Config = PortableConfig & { budget: { megabytes: number } };

/** A config as it is written: every key is optional. */
export type ConfigInput = FromSchema<typeof configSchema, { keepDefaultedPropertiesOptional: true }>;

/** The keywords that our schemas use, for code that walks them. */
export interface SchemaNode {
  readonly type?: string | readonly string[];
  readonly properties?: Readonly<Record<string, SchemaNode>>;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly examples?: readonly string[];
  readonly default?: unknown;
}

/** Every key below `schema`, in dotted form, with its own schema. */
export const dottedKeys = (schema: SchemaNode, prefix = ''): [string, SchemaNode][] =>
  Object.entries(schema.properties ?? {}).flatMap(([key, child]): [string, SchemaNode][] => [
    [prefix + key, child],
    ...dottedKeys(child, `${prefix}${key}.`),
  ]);

function defaultOf({ properties, default: value }: SchemaNode): unknown {
  if (!properties) return structuredClone(value);
  return Object.fromEntries(Object.entries(properties).map(([key, child]) => [key, defaultOf(child)]));
}

export const defaultConfig = (): PortableConfig => defaultOf(settingsSchema) as PortableConfig;
