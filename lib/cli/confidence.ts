/** How much of each portfolio's gain held on the rows that the draws left out. */
import type { Confidence } from '../frontier/portfolios/confidence.ts';
import type { Study } from '../study/schema/study.ts';
import { counted, indented, orDash } from './format.ts';

export function describeConfidence(confidence: readonly Confidence[] | undefined, { resample }: Study): string[] {
  if (!resample || !confidence?.length) return [];
  const names = new Set(confidence.map(({ portfolio }) => portfolio));
  const rows = [...names].map((name) => [
    name,
    describeGains(confidence.filter(({ portfolio }) => portfolio === name)),
  ]);
  return ['', `  Gains over the reference, from ${counted(resample.draws, 'draw')}:`, ...indented(rows, () => true)];
}

function describeGains([risk, ...others]: readonly Confidence[]): string {
  const lessRisk = `less risk in ${shareOfDraws(risk)}`;
  const gain = others.find(({ objective }) => objective === 'return');
  if (!gain) return lessRisk;
  const inSample = orDash(gain.inSampleGain, points);
  return `return ${inSample} points in sample, ${points(gain.heldOutGain)} held out, better in ${shareOfDraws(gain)}; ${lessRisk}`;
}

const shareOfDraws = ({ beatShare }: Confidence) => `${Math.round(100 * beatShare)}% of draws`;

/** In percentage points, with a sign. A gain for one period can be too small for one decimal. */
function points(gain: number): string {
  const size = Math.abs(100 * gain);
  const digits = size >= 0.1 || size < 0.0005 ? 1 : 3;
  return `${gain < 0 ? '-' : '+'}${size.toFixed(digits)}`;
}
