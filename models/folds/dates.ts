import { callMethod, fold, GIVE_UP, type Folded, type FoldTable } from './fold.ts';

/** The forms of the standard that name their time zone, or have no time and so mean UTC. */
const ZONED_DATE = /^(\d{4}|\+\d{6}|-(?!0{6})\d{6})(-\d\d){0,2}(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

type Fields = (number | undefined)[];

/** A field that the caller left out is undefined. */
const given = (fields: Fields): number[] => fields.filter((field) => field !== undefined);

/** Local time depends on the time zone, unless it is invalid anyway. */
const local = (...fields: Fields): Folded => (given(fields).every(Number.isFinite) ? GIVE_UP : NaN);

export const DATE_FOLDS: FoldTable = {
  'Date.clip': fold('number', (time: number) => new Date(time).getTime()),
  'Date.parse': fold('number', (text: string) => (ZONED_DATE.test(text) ? Date.parse(text) : GIVE_UP)),
  'Date.UTC': fold('number', (...fields: Fields) => callMethod(Date, 'UTC', given(fields))),
  'Date.local': fold('number', local),
  'Date.getUTC': fold('number', (field: string, time: number) => callMethod(new Date(time), `getUTC${field}`, [])),
  'Date.setUTC': fold('number', (field: string, time: number, ...fields: Fields) =>
    callMethod(new Date(time), `setUTC${field}`, given(fields)),
  ),
  'Date.localText': fold('string', (time: number) => (Number.isNaN(time) ? 'Invalid Date' : GIVE_UP)),
  'Date.toUTCString': fold('string', (time: number) => new Date(time).toUTCString()),
  'Date.toISOString': fold('string', (time: number) => new Date(time).toISOString(), 'RangeError'),
};
