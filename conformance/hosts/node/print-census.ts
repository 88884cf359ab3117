import { censusText } from '../../../models/generator/census.ts';
import { withSamples } from './samples.ts';
import { walkNode } from './walk.ts';

process.stdout.write(censusText(await withSamples(walkNode)));
