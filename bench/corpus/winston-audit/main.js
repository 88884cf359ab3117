const fs = require('node:fs');
const { Writable } = require('node:stream');
const winston = require('winston');

const { combine, colorize, errors, json, label, metadata, printf, splat, timestamp } = winston.format;

class AlertTransport extends winston.Transport {
  alerts = [];

  log(info, done) {
    this.alerts.push(info.message);
    this.emit('logged', info);
    done();
  }
}

const redact = winston.format((info, { fields }) => {
  if (info.private) return false;
  for (const field of fields) if (field in info) info[field] = '***';
  return info;
});

const archived = [];
const archive = new Writable({
  write(chunk, encoding, done) {
    archived.push(JSON.parse(chunk));
    done();
  },
});
const alerts = new AlertTransport({ level: 'error' });
const logger = winston.createLogger({
  level: process.env.LOG_LEVEL,
  defaultMeta: { service: 'audit' },
  format: combine(errors(), splat(), redact({ fields: ['card'] }), timestamp({ format: 'YYYY-MM-DD' })),
  transports: [
    new winston.transports.Console({
      format: combine(
        label({ label: 'shop' }),
        colorize(),
        printf((info) => `[${info.label}] ${info.level} ${info.message}`),
      ),
    }),
    new winston.transports.Stream({ stream: archive, format: combine(metadata(), json()) }),
  ],
});
logger.add(alerts);

const timer = logger.startTimer();
for (const { level, message, ...fields } of JSON.parse(fs.readFileSync(process.argv[2], 'utf8'))) {
  logger.child({ request: fields.id }).log(level, message, fields);
}
logger.warn('%d of %s are left', 3, 'kettles');
logger.error(new Error('the till is offline'));
if (logger.isDebugEnabled()) logger.debug('replay is over');
timer.done({ message: 'replayed' });
logger.on('finish', () => console.log(archived.length, alerts.alerts));
logger.end();
