/** A run's forecast in words, and the keys that would make a large run smaller. */
import type { Forecast } from '../pipeline/forecast.ts';
import { hasDownside } from '../report/risk-words.ts';
import type { Study } from '../study/schema/study.ts';
import { counted, field } from './format.ts';
import { interject } from './progress.ts';

const LARGE = { bytes: 2e8, seconds: 60 };
/** The JSON is worth leaving out from this share of the bytes. */
const MUCH_JSON = 0.1;

/** V8's longest string, in characters. `JSON.parse` takes one string, and a frontier's JSON has about a character a byte. */
const LONGEST_STRING = 2 ** 29 - 24;
/** A forecast can be low, so it speaks of the limit from this share of it. */
const NEAR_LONGEST = 2 / 3;

const isLarge = ({ bytes, seconds }: Forecast) => bytes >= LARGE.bytes || seconds >= LARGE.seconds;

/** What `run` and `submit` say before they start. */
export function sayIfLarge(forecast: Forecast, study: Study): void {
  if (!isLarge(forecast)) return;
  const heading = study.variant ? [`Variant ${study.name}`] : [];
  interject([...heading, ...describeForecast(forecast, study)]);
}

export function describeForecast(forecast: Forecast, study: Study): string[] {
  const line = `The run will write about ${size(forecast.bytes)}, and take about ${duration(forecast.seconds)} on one core.`;
  const keys = isLarge(forecast) && study.output.grid ? remedies(forecast, study) : [];
  const lines = keys.length > 0 ? [`${line} To make it smaller:`, ...keys] : [line];
  return [...lines, ...describeLongJson(forecast, study)];
}

/** Nothing, unless a frontier's JSON may be longer than a string can be. */
export function describeLongJson({ largestJsonBytes }: Forecast, { output, rebalance }: Study): string[] {
  if (largestJsonBytes < NEAR_LONGEST * LONGEST_STRING) return [];
  const file = rebalance ? "A date's frontier as JSON" : 'The frontier as JSON';
  const verdict = largestJsonBytes > LONGEST_STRING ? 'which is too large' : 'which may be too large';
  const limit = `${Math.floor(LONGEST_STRING / 1e6)} MB`;
  const thin = output.tolerance ? 'Raise output.tolerance' : 'Set output.tolerance: 0.0001';
  return [
    `${file} will be about ${size(largestJsonBytes)}, ${verdict} to load whole: JSON.parse in Node.js or Chrome takes at most ${limit}.`,
    `${thin}, or set output.json: none and read the same from the table corners.`,
  ];
}

/** Those that the study does not use yet. */
function remedies({ bytes, jsonBytes }: Forecast, study: Study): string[] {
  const { output, grid, risk, rebalance } = study;
  const lines: string[] = [];
  const add = (setting: string, effect: string) => lines.push(field(setting.padEnd(25), effect));
  if (!output.tolerance)
    add('output.tolerance: 0.0001', 'keeps only the corners that give every weight to within that');
  const canEndSooner = !grid.maxVolatility && !hasDownside(study);
  if (canEndSooner && risk.relativeTo) add('grid.maxVolatility: 0.03', 'solves only up to that tracking error');
  else if (canEndSooner) add('grid.maxVolatility: 0.2', 'solves only up to that volatility');
  if (jsonBytes >= MUCH_JSON * bytes) {
    const setting = rebalance && output.json !== 'last' ? 'last' : 'none';
    add(`output.json: ${setting}`, `leaves out about ${size(jsonBytes)} of JSON, whose corners the tables hold too`);
  }
  if (output.weights) add('output.weights: false', 'leaves out a table that the view weights can work out');
  return lines;
}

function size(bytes: number): string {
  if (bytes >= 1e9) return `${bytes / 1e9} GB`;
  return bytes >= 1e6 ? `${bytes / 1e6} MB` : `${bytes / 1e3} kB`;
}

function duration(seconds: number): string {
  if (seconds >= 2 * 3600) return counted(Math.round(seconds / 3600), 'hour');
  if (seconds >= 2 * 60) return counted(Math.round(seconds / 60), 'minute');
  return counted(Math.ceil(seconds), 'second');
}
