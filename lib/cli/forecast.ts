/** A run's forecast in words, and the keys that would make a large run smaller. */
import type { Forecast } from '../pipeline/forecast.ts';
import { hasDownside } from '../report/risk-words.ts';
import type { Study } from '../study/schema/study.ts';
import { counted, field } from './format.ts';

const LARGE = { bytes: 2e8, seconds: 60 };
/** The JSON is worth leaving out from this share of the bytes. */
const MUCH_JSON = 0.1;

export const isLarge = ({ bytes, seconds }: Forecast) => bytes >= LARGE.bytes || seconds >= LARGE.seconds;

export function describeForecast(forecast: Forecast, study: Study): string[] {
  const line = `The run will write about ${size(forecast.bytes)}, and take about ${duration(forecast.seconds)} on one core.`;
  const keys = isLarge(forecast) && study.output.grid ? remedies(forecast, study) : [];
  return keys.length > 0 ? [`${line} To make it smaller:`, ...keys] : [line];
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
