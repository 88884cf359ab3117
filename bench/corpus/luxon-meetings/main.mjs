import { readFileSync } from 'node:fs';
import { DateTime, Duration, Info, Interval, Settings } from 'luxon';

const [file, dayText, lengthText] = process.argv.slice(2);
Settings.defaultLocale = 'en-US';
Settings.now = () => Date.parse(process.env.TODAY);

const day = DateTime.fromFormat(dayText, 'd LLL yyyy', { zone: 'utc' });
const length = Duration.fromISO(lengthText);

function freeTime({ zone, opens, closes, busy }) {
  const local = day.setZone(zone, { keepLocalTime: true });
  const hours = Interval.fromDateTimes(local.set({ hour: opens }), local.set({ hour: closes }));
  return hours.difference(...Interval.merge(busy.map((text) => Interval.fromISO(text, { zone }))));
}

const offices = JSON.parse(readFileSync(file, 'utf8')).filter(({ zone }) => Info.isValidIANAZone(zone));
const shared = offices
  .map(freeTime)
  .reduce((left, right) => left.flatMap((a) => right.map((b) => a.intersection(b))).filter(Boolean));
const slots = shared.flatMap((interval) => interval.splitBy(length)).filter((slot) => slot.toDuration() >= length);

for (const slot of slots) {
  console.log(offices.map(({ zone, locale }) => slot.start.setZone(zone).setLocale(locale).toFormat('ccc HH:mm ZZZZ')));
}

const first = DateTime.min(...slots.map(({ start }) => start));
console.log(first.toLocaleString(DateTime.DATETIME_FULL), first.toRelative(), first.toUTC().toHTTP());
console.log(
  first.diffNow(['days', 'hours']).toHuman(),
  length
    .mapUnits((amount) => amount * slots.length)
    .rescale()
    .toISO(),
);
const followUp = first.plus({ months: 1 }).endOf('week').minus({ days: 2 }).startOf('day');
console.log(followUp.toISOWeekDate(), followUp.isInDST, followUp.hasSame(first, 'quarter'));
console.log(DateTime.fromISO('2024-02-30').invalidExplanation, Info.weekdays('short', { locale: offices[0].locale }));
