/**
 * How CloudWatch judges a synthesized alarm, by its user guide. It may reach further back than the evaluation periods when
 * data is missing, but AWS does not say how far, so this model never does. Times are in minutes.
 */

const DAY = 24 * 60;

const STATISTICS = {
  Sum: (values) => values.reduce((total, value) => total + value),
  Maximum: (values) => Math.max(...values),
  SampleCount: (values) => values.length,
};

const BREACHES = {
  GreaterThanOrEqualToThreshold: (value, threshold) => value >= threshold,
  LessThanThreshold: (value, threshold) => value < threshold,
};

const MATH = { IF: (condition, yes, no) => (condition ? yes : no), FILL: (value, filler) => value ?? filler };

/** The metrics that an alarm reads, and how it joins their values in a period. */
function partsOf(alarm) {
  if (!alarm.Metrics) return { stats: [{ Metric: alarm, Period: alarm.Period, Stat: alarm.Statistic }], join: Number };
  const read = alarm.Metrics.filter(({ MetricStat }) => MetricStat);
  const { Expression } = alarm.Metrics.find((metric) => metric.Expression);
  const join = new Function('{ IF, FILL }', ...read.map(({ Id }) => Id), `return ${Expression}`);
  return { stats: read.map(({ MetricStat }) => MetricStat), join: (...values) => join(MATH, ...values) };
}

/** A sample is `{ name, of, stamped, arrives, value }`, where `of` is the value of the metric's one dimension. */
export function isRaised(alarm, samples, now) {
  const { EvaluationPeriods, DatapointsToAlarm = EvaluationPeriods, ComparisonOperator, Threshold } = alarm;
  const { stats, join } = partsOf(alarm);
  const period = stats[0].Period / 60;
  // An alarm that spans more than a day is judged on the hour.
  const end = EvaluationPeriods * period > DAY ? now - (now % 60) : now;
  const arrived = samples.filter(({ arrives }) => arrives <= end);

  function valueIn({ Metric, Stat }, from) {
    const ofMetric = arrived.filter(({ name, of }) => name === Metric.MetricName && of === Metric.Dimensions[0].Value);
    const values = ofMetric.filter(({ stamped }) => from <= stamped && stamped < from + period);
    return values.length > 0 ? STATISTICS[Stat](values.map(({ value }) => value)) : undefined;
  }

  let breaching = 0;
  for (let back = 1; back <= EvaluationPeriods; back++) {
    const value = join(...stats.map((stat) => valueIn(stat, end - back * period)));
    const isMissing = Number.isNaN(value);
    if (isMissing ? alarm.TreatMissingData === 'breaching' : BREACHES[ComparisonOperator](value, Threshold))
      breaching++;
  }
  return breaching >= DatapointsToAlarm;
}
