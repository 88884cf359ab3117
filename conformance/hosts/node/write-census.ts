import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { censusPath, censusText, joinCensuses } from '../../../models/generator/census.ts';
import { runCommand } from '../../command-line.ts';
import { takeCensus } from './take-census.ts';

function main(executables: string[]): void {
  const versions = executables.map((executable) =>
    execFileSync(executable, ['--version'], { encoding: 'utf8' }).trim(),
  );
  const heading = `# The members of Node ${versions.join(', ')}, written by \`npm run census\`. census.ts has the format.\n`;
  writeFileSync(censusPath(), heading + censusText(joinCensuses(executables.map(takeCensus))));
}

await runCommand(
  new Command('npm run census --')
    .description('Writes the members that the supported versions of Node have, for the generator of the models.')
    .argument('<executable...>', 'one Node of each version')
    .action(main),
);
