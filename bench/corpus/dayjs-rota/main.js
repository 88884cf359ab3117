const dayjs = require('dayjs');
require('dayjs/locale/de');

dayjs.extend(require('dayjs/plugin/utc'));
dayjs.extend(require('dayjs/plugin/timezone'));
dayjs.extend(require('dayjs/plugin/customParseFormat'));
dayjs.extend(require('dayjs/plugin/duration'));
dayjs.extend(require('dayjs/plugin/relativeTime'));
dayjs.extend(require('dayjs/plugin/isoWeek'));
dayjs.extend(require('dayjs/plugin/isBetween'));
dayjs.extend(require('dayjs/plugin/localizedFormat'));
dayjs.extend((options, Dayjs) => {
  Dayjs.prototype.nextWorkday = function () {
    const next = this.add(1, 'day');
    return next.isoWeekday() > 5 ? next.nextWorkday() : next;
  };
});

const [startText, length, zone] = process.argv.slice(2);
const start = dayjs(startText, 'DD.MM.YYYY HH:mm', true);
if (!start.isValid()) throw new Error(`not a date: ${startText}`);
const shiftLength = dayjs.duration(length);
const holidays = [start.add(1, 'week').startOf('isoWeek'), start.add(1, 'week').endOf('isoWeek')];

const shifts = [];
for (let day = start; shifts.length < 8; day = day.nextWorkday()) {
  if (!day.isBetween(...holidays, 'day', '[]')) shifts.push({ from: day, to: day.add(shiftLength) });
}

for (const { from, to } of shifts) {
  const local = from.locale(process.env.ROTA_LOCALE).format('dddd, LL');
  console.log(`week ${from.isoWeek()}`, local, to.tz(zone).format('HH:mm Z'), from.from(start));
}

const worked = shifts.reduce((sum, { from, to }) => sum.add(to.diff(from, 'minute'), 'minutes'), dayjs.duration(0));
console.log(worked.asHours(), worked.humanize(), worked.format('D[d] H[h]'), worked.toISOString());
const payday = shifts.at(-1).to.endOf('month').subtract(2, 'day').hour(12).utc();
console.log(payday.toJSON(), payday.daysInMonth(), payday.isAfter(start), payday.diff(start, 'month', true));
