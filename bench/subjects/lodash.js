// A summary of weather readings, by station.
const _ = require('lodash');

const settings = _.merge({ limits: { wind: 20, rain: 5 }, digits: 1 }, { limits: { wind: 15 } });

const readings = [
  { station: 'north pier', values: { wind: 18, rain: 0 } },
  { station: 'old mill', values: { wind: 4, rain: 7 } },
  { station: 'north pier', values: { wind: 9, rain: 1 } },
];

const exceeds = _.curry((limits, reading) => _.some(limits, (limit, name) => reading.values[name] > limit));

const summary = _(readings)
  .groupBy('station')
  .map((own, station) => ({
    station: _.startCase(station),
    wind: _.round(_.meanBy(own, 'values.wind'), settings.digits),
    alerts: _.filter(own, exceeds(settings.limits)).length,
  }))
  .orderBy(['alerts', 'wind'], ['desc', 'desc'])
  .value();

const print = _.debounce((rows) => _.forEach(rows, (row) => console.log(_.values(row).join('\t'))), 10);
print(_.cloneDeep(summary));
