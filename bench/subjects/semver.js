// Picks the newest release that each requirement allows.
const semver = require('semver');

const releases = ['1.4.2', '1.10.0', '2.0.0-rc.1', '2.1.3', 'v3'].map(
  (text) => semver.valid(text) ?? semver.coerce(text),
);
const requirements = process.argv.length > 2 ? process.argv.slice(2) : ['^1.4', '>=2 <3', '4.x'];

for (const text of requirements) {
  const range = new semver.Range(text);
  const best = semver.maxSatisfying(releases, range);
  if (best) console.log(text, best, semver.diff(semver.minVersion(range), best), semver.inc(String(best), 'patch'));
  else console.log(text, 'has no release;', range.intersects(new semver.Range('>3')) ? 'wait' : 'give up');
}
console.log(semver.rsort(releases).join(' '));
