import { TRPCError } from '@trpc/server';

export class PollStore {
  private readonly polls: { question: string; choices: string[]; votes: Map<string, string> }[] = [];

  constructor(private readonly maxChoices: number) {}

  create(question: string, choices: string[]) {
    return this.polls.push({ question, choices: choices.slice(0, this.maxChoices), votes: new Map() }) - 1;
  }

  vote(id: number, voter: string, choice: string) {
    const { votes } = this.find(id);
    if (votes.has(voter)) throw new TRPCError({ code: 'CONFLICT', message: 'one vote each' });
    votes.set(voter, choice);
  }

  tally(id: number) {
    const { choices, votes } = this.find(id);
    return Object.fromEntries(
      choices.map((choice) => [choice, [...votes.values()].filter((vote) => vote === choice).length]),
    );
  }

  private find(id: number) {
    if (!this.polls[id]) throw new TRPCError({ code: 'NOT_FOUND' });
    return this.polls[id];
  }
}
