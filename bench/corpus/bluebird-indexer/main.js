const path = require('node:path');
const Promise = require('bluebird');
const fs = Promise.promisifyAll(require('node:fs'));

Promise.config({ cancellation: true });

class EmptyFileError extends Error {}

const openFile = (file) => fs.openAsync(file, 'r').disposer((descriptor) => fs.closeAsync(descriptor));

const countWords = Promise.method((text) => {
  if (text.trim() === '') throw new EmptyFileError();
  return text.trim().split(/\s+/).length;
});

function indexFile(file) {
  return Promise.using(openFile(file), (descriptor) =>
    Promise.join(fs.fstatAsync(descriptor), fs.readFileAsync(descriptor, 'utf8'), (stats, text) =>
      Promise.props({ file, bytes: stats.size, words: countWords(text) }),
    ),
  )
    .timeout(60000)
    .catch(EmptyFileError, () => ({ file, bytes: 0, words: 0 }))
    .catch({ code: 'ENOENT' }, () => null);
}

const publish = Promise.coroutine(function* (total) {
  const mirror = yield Promise.any([Promise.reject(new Error('offline')), Promise.delay(1, 'second mirror')]);
  const outcomes = yield Promise.all([countWords(''), countWords(mirror)].map((each) => each.reflect()));
  return [total, outcomes.filter((outcome) => outcome.isFulfilled()).length];
});

function buildIndex(folder, callback) {
  const reminder = Promise.delay(60000).then(() => console.log('still indexing'));
  return fs
    .readdirAsync(folder)
    .call('concat', 'missing.txt')
    .map((name) => indexFile(path.join(folder, name)), { concurrency: Number(process.env.CONCURRENCY) })
    .filter(Boolean)
    .each((entry) => console.log(entry))
    .reduce((total, entry) => total + entry.words, 0)
    .tap((total) => console.log('words', total))
    .then(publish)
    .spread((total, mirrors) => `${total} words on ${mirrors} mirror`)
    .finally(() => reminder.cancel())
    .asCallback(callback);
}

buildIndex(process.argv[2], (error, summary) => {
  if (error) throw error;
  console.log(summary);
});
