const fs = require('node:fs');
const { Writable } = require('node:stream');
const pino = require('pino');

const incidents = [];
const incidentStream = new Writable({
  write(line, encoding, done) {
    incidents.push(JSON.parse(line).msg);
    done();
  },
});

let sequence = 0;
const logger = pino(
  {
    level: process.env.LOG_LEVEL,
    base: { service: 'gateway' },
    timestamp: false,
    customLevels: { audit: 35 },
    redact: { paths: ['request.headers.authorization', 'users[*].phone'], censor: (value) => `(${value.length})` },
    serializers: {
      err: pino.stdSerializers.err,
      request: ({ method, path, headers }) => ({ line: `${method} ${path}`, headers }),
    },
    formatters: { level: (label) => ({ level: label }) },
    mixin: () => ({ sequence: ++sequence }),
    hooks: {
      logMethod(args, method) {
        if (args[0]?.request?.path !== '/health') method.apply(this, args);
      },
    },
  },
  pino.multistream([
    { level: 'debug', stream: pino.destination({ dest: 1, sync: true }) },
    { level: 'error', stream: incidentStream },
  ]),
);

logger.on('level-change', (level) => console.log('level is now', level));
for (const [id, request] of JSON.parse(fs.readFileSync(process.argv[2], 'utf8')).entries()) {
  const log = logger.child({ id }, { msgPrefix: '[http] ' });
  log[request.status >= 400 ? 'warn' : 'info']({ request }, 'answered with %d', request.status);
  if (request.users) log.audit({ users: request.users }, 'exported %o', { count: request.users.length });
  if (request.status >= 500) log.error(new Error('upstream failed', { cause: new RangeError('no replica') }));
  log.debug('bindings %j', log.bindings());
}

const pool = { name: 'upstreams' };
pool.self = pool;
logger.level = 'debug';
if (logger.isLevelEnabled('debug')) logger.debug({ pool }, 'state');
logger.flush(() => console.log(incidents));
