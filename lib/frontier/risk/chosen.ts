/** The one place that knows which risk measure a problem uses. */
import type { Problem } from '../model/problem.ts';
import type { RiskMeasure } from './measure.ts';
import { varianceMeasure } from './variance.ts';

export const riskMeasureOf = (problem: Problem): RiskMeasure => varianceMeasure(problem);
