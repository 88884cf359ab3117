// What the commands in a package's scripts mean.

const words = (text: string): readonly string[] => text.split(' ');

/** The scripts that start a package's program, best first. */
export const START_SCRIPTS = words('start start:prod start:production serve server dev start:dev develop watch');

/** Those that start further processes of an application, and not the same one in another mode. */
export const PROCESS_SCRIPT =
  /^((start|dev|serve)[:-](?!prod|dev|watch|debug).+|(worker|server|client|cron|queue|consumer|bot)s?(:(start|dev))?)$/;

/** Those whose files help the developers, and are no program of the package's. */
export const CHORE_SCRIPT = /test|lint|build|clean|format|release|publish|prepare|install|docs?\b|bench|cover|version/;

export interface Runner {
  /** Words that may come before the script. */
  readonly verbs?: readonly string[];
  /** Flags whose value is the next word. */
  readonly valueFlags: readonly string[];
  /** Flags whose value is a command, to which the script is added. */
  readonly commandFlags?: readonly string[];
  /** A file with the keys `exec` and `script`, which is also the key of those settings in package.json. */
  readonly settings?: { readonly file: string; readonly key: string };
  /** Without a script, it runs the package's main file. */
  readonly runsMain?: boolean;
}

/** Flags that name a module to run first. */
export const PRELOAD_FLAGS = words('-r --require --import --preload');

/** Flags that give the code itself. */
export const INLINE_FLAGS = words('-e --eval -p --print');

const NODE_FLAGS = words(
  '--loader --experimental-loader --env-file --env-file-if-exists --conditions -C --watch-path --title --inspect-port --max-old-space-size --stack-size --disable-warning --unhandled-rejections --dns-result-order',
);
const TS_NODE_FLAGS = [
  ...NODE_FLAGS,
  ...words('--project -P --compiler-options -O --compiler --dir --cwd --ignore -I'),
];
const TS_NODE_DEV = { valueFlags: [...TS_NODE_FLAGS, ...words('--watch --ignore-watch --debounce --interval')] };
const NODE = { valueFlags: NODE_FLAGS };
const PM2 = {
  verbs: ['start'],
  valueFlags: words('--name -n -i --instances --env --interpreter --node-args --log -l'),
};

/** The commands that run the script that they are given. */
export const RUNNERS: ReadonlyMap<string, Runner> = new Map<string, Runner>([
  ...words('node nodejs node-dev esno esr jiti swc-node sucrase-node').map((name) => [name, NODE] as const),
  ['tsx', { verbs: ['watch'], valueFlags: [...NODE_FLAGS, ...words('--tsconfig --include --exclude --ignore')] }],
  ['ts-node', { valueFlags: TS_NODE_FLAGS }],
  ['ts-node-esm', { valueFlags: TS_NODE_FLAGS }],
  ['ts-node-dev', TS_NODE_DEV],
  ['tsnd', TS_NODE_DEV],
  ['babel-node', { valueFlags: [...NODE_FLAGS, ...words('--presets --plugins --extensions -x --config-file')] }],
  ['vite-node', { valueFlags: words('--config -c --root --mode -m') }],
  ['bun', { verbs: ['run'], valueFlags: words('--env-file --cwd --config -c') }],
  ['supervisor', { valueFlags: words('-w --watch -i --ignore -e --extensions -n') }],
  ['forever', { verbs: ['start'], valueFlags: words('-l -o -e -c -m --uid --minUptime --spinSleepTime') }],
  ['pm2', PM2],
  ['pm2-runtime', PM2],
  [
    'nodemon',
    {
      valueFlags: [...NODE_FLAGS, ...words('--watch -w --ext -e --ignore -i --delay -d --config --signal -s')],
      commandFlags: ['--exec', '-x'],
      settings: { file: 'nodemon.json', key: 'nodemonConfig' },
      runsMain: true,
    },
  ],
]);

/** Commands that run the rest of their line, with their flags that take a value. */
export const WRAPPERS: ReadonlyMap<string, readonly string[]> = new Map([
  ...words('cross-env cross-env-shell env exec time sudo nohup dumb-init tini bunx pnpx sh bash').map(
    (name) => [name, []] as const,
  ),
  ['npx', words('-p --package')],
  ['nyc', words('-r --reporter -x --exclude -n --include')],
  ['c8', words('-r --reporter -x --exclude -n --include')],
  ['dotenv', words('-e -v')],
  ['dotenvx', words('-f -e')],
  ['env-cmd', words('-f -e -r')],
]);

/** Commands whose operands are commands, with their flags that take a value. */
export const PARALLEL_RUNNERS: ReadonlyMap<string, readonly string[]> = new Map(
  words('concurrently conc').map((name) => [
    name,
    words('-n --names -c --prefix-colors -p --prefix -s --success -m --max-processes --restart-tries --restart-after'),
  ]),
);

/** Flags of any command whose value is a command to run afterwards. */
export const FOLLOW_UP_FLAGS = words('--onSuccess --onFirstSuccess --on-success');

/** Commands whose operands are names of scripts, or patterns of them. */
export const SCRIPT_RUNNERS = words('npm-run-all npm-run-all2 run-p run-s');

export const PACKAGE_MANAGERS = words('npm yarn pnpm bun');

/** Their flags that name the folder of another package, and those that turn to the members of a workspace. */
export const FOLDER_FLAGS = words('--prefix --cwd -C --dir');
export const MEMBER_FLAG = /^(-w|-ws|-r|-F|--workspaces?|--filter|--recursive|workspaces?)$/;

/** Commands that start no code of the project's, or whose tool is found by its config. */
export const OTHER_COMMANDS = words(
  'echo printf rm cp mv mkdir cat true exit sleep set export test [ if then else fi for do done open kill source . rimraf del-cli shx cpx copyfiles ncp mkdirp wait-on tsc vue-tsc tsc-watch tsc-alias babel swc eslint prettier sass postcss tailwindcss prisma knex sequelize sequelize-cli typeorm drizzle-kit pino-pretty bunyan turbo nx lerna docker docker-compose serve http-server live-server lite-server browser-sync sirv web-ext tsup',
);

/** Files that hold the command with which a platform starts an application. */
export const COMMAND_FILES: readonly { readonly file: string; readonly command: RegExp }[] = [
  { file: 'Procfile', command: /^(?!release:)[\w-]+:\s*(.+)$/gm },
  { file: 'Dockerfile', command: /^(?:CMD|ENTRYPOINT)\s+(.+)$/gm },
];
