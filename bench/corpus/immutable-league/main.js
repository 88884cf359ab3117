const fs = require('node:fs');
const { List, Map, OrderedMap, OrderedSet, Range, Record, Seq, Set, Stack, fromJS, is } = require('immutable');

class Standing extends Record({ team: '', won: 0, drawn: 0, goals: 0, opponents: Set() }) {
  get points() {
    return 3 * this.won + this.drawn;
  }

  play(opponent, scored, conceded) {
    return this.withMutations((standing) => {
      if (scored >= conceded) standing.update(scored > conceded ? 'won' : 'drawn', (count) => count + 1);
      standing.set('goals', standing.goals + scored).update('opponents', (teams) => teams.add(opponent));
    });
  }
}

function applyMatch(table, match) {
  const [home, away] = match.get('teams');
  const [homeGoals, awayGoals] = match.get('score');
  return table
    .update(home, new Standing({ team: home }), (standing) => standing.play(away, homeGoals, awayGoals))
    .update(away, new Standing({ team: away }), (standing) => standing.play(home, awayGoals, homeGoals));
}

const season = fromJS(JSON.parse(fs.readFileSync(process.argv[2], 'utf8')));
const matches = season.get('matches').filterNot((match) => match.get('abandoned', false));
const history = matches.reduce((tables, match) => tables.push(applyMatch(tables.peek(), match)), Stack.of(Map()));
const ranking = history
  .peek()
  .valueSeq()
  .sortBy((standing) => -standing.points)
  .toList();

console.log(
  ranking
    .take(Number(process.env.TOP))
    .map(({ team, points }, place) => `${place + 1}. ${team} ${points}`)
    .join('\n'),
);
console.log(is(history.peek(), history.pop().peek()), ranking.maxBy(({ goals }) => goals).toJS());

const teams = OrderedSet(matches.flatMap((match) => match.get('teams')));
const unplayed = OrderedMap(ranking.map(({ team, opponents }) => [team, teams.subtract(opponents).delete(team)]));
console.log(unplayed.filter((rest) => !rest.isEmpty()).toString());

const byRound = matches.groupBy((match) => match.get('round')).map((round) => round.count());
const fixtures = Range(1, Infinity)
  .skipWhile((round) => byRound.has(round))
  .take(2)
  .zip(teams.toList().reverse());
const next = season
  .mergeDeep({ rules: { rounds: 6 } })
  .setIn(['rules', 'fixtures'], List(fixtures))
  .delete('matches');
console.log(JSON.stringify(next), Seq(byRound.toObject()).flip().toArray(), Set([next, fromJS(next.toJS())]).size);
