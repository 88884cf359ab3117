import type { Comparison } from '../../clients/compare.ts';
import type { Result } from '../../clients/result-schema.ts';
import type { Answer } from '../../clients/why/index.ts';
import { comparisonPage } from '../report/comparison-page.ts';
import { resultPage } from '../report/result-page.ts';
import { answerText } from './answer.ts';
import { comparisonCsv, comparisonText } from './comparison.ts';
import { metricsCsv } from './csv.ts';
import { toDot } from './dot.ts';
import { toJelly } from './jelly.ts';
import { toJson } from './json.ts';
import { ANSWER_FORMATS, COMPARISON_FORMATS, RESULT_FORMATS, checkFormat } from './names.ts';
import type { AnswerFormat, ComparisonFormat, ResultFormat } from './names.ts';
import { toText } from './text.ts';

export { policyFailures } from './policies.ts';
export { profileText } from './profile.ts';

const RESULT_WRITERS = { text: toText, json: toJson, jelly: toJelly, dot: toDot, csv: metricsCsv, html: resultPage };
const COMPARISON_WRITERS = { text: comparisonText, csv: comparisonCsv, json: toJson, html: comparisonPage };
const ANSWER_WRITERS = { text: answerText, json: toJson };

/** `html` also reads the result's files, to show their text. */
export const formatResult = (result: Result, format: ResultFormat = 'text'): string =>
  RESULT_WRITERS[checkFormat(format, RESULT_FORMATS)](result);

export const formatComparison = (comparison: Comparison, format: ComparisonFormat = 'text'): string =>
  COMPARISON_WRITERS[checkFormat(format, COMPARISON_FORMATS)](comparison);

export const formatAnswer = (answer: Answer, format: AnswerFormat = 'text'): string =>
  ANSWER_WRITERS[checkFormat(format, ANSWER_FORMATS)](answer);
