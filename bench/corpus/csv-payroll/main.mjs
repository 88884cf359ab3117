import { createReadStream, readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { parse, stringify, transform } from 'csv';
import * as sync from 'csv/sync';

const [hoursFile, ratesFile] = process.argv.slice(2);

const rates = sync.parse(readFileSync(ratesFile), { columns: true, objname: 'role', cast: true, delimiter: ';' });

const parser = parse({
  columns: (header) => header.map((name) => name.toLowerCase()),
  comment: '#',
  trim: true,
  skip_empty_lines: true,
  skip_records_with_error: true,
  cast(value, { column, header }) {
    if (header) return value;
    return column === 'hours' ? Number(value) : column === 'day' ? new Date(value) : value;
  },
  on_record: (record, { lines }) => (record.hours > 0 ? { ...record, line: lines } : null),
});
parser.on('skip', (error) => console.log('skipped:', error.code));

const pricer = transform({ parallel: 2 }, (record, done) => {
  const overtime = Math.max(0, record.hours - Number(process.env.DAILY_HOURS));
  const pay = (record.hours + overtime / 2) * rates[record.role].rate;
  setImmediate(done, null, { ...record, pay: { gross: pay }, overtime: overtime > 0 });
});

const writer = stringify({
  header: true,
  columns: ['badge', 'day', { key: 'pay.gross', header: 'gross' }, 'overtime', 'note'],
  cast: { date: (day) => day.toISOString().slice(0, 10), boolean: (flag) => (flag ? 'yes' : 'no') },
  quoted_match: /\s/,
});

await pipeline(createReadStream(hoursFile), parser, pricer, writer, async (rows) => console.log(await text(rows)));
console.log(sync.stringify(sync.transform(Object.values(rates), ({ role, rate }) => [role, rate * 1.03])));
