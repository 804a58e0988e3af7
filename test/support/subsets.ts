/**
 * Limits on positions, by brute force. They leave each asset a few ranges of weight, and a case takes one range for
 * each asset. So a case is a convex problem, and together the cases hold every portfolio that meets the limits.
 */

/** A range that rounding has emptied by less than this is one point. */
const TOUCHING = 1e-12;

/** The point itself, and all that is `distance` or more from it. */
function atOrAway(point, distance) {
  if (!distance) return [{ min: -Infinity, max: Infinity }];
  return [
    { min: -Infinity, max: point - distance },
    { min: point, max: point },
    { min: point + distance, max: Infinity },
  ];
}

function intersection(ranges, others) {
  return ranges
    .flatMap((a) => others.map((b) => ({ min: Math.max(a.min, b.min), max: Math.min(a.max, b.max) })))
    .filter(({ min, max }) => min <= max + TOUCHING)
    .map(({ min, max }) => ({ min: Math.min(min, max), max }));
}

const isHeld = ({ min, max }) => min !== 0 || max !== 0;

function rangesOf({ input, positions, halted }, asset) {
  const holding = input.holdings[asset];
  if (asset === halted) return [{ min: holding, max: holding }];
  const bounds = [{ min: input.weight.min[asset], max: input.weight.max[asset] }];
  const sized = intersection(bounds, atOrAway(0, positions.minWeight));
  const ranges = intersection(sized, atOrAway(holding, positions.minTrade));
  const mayBeLeftOut = ranges.some(({ min, max }) => min <= 0 && max >= 0);
  const held = ranges.filter(isHeld);
  return mayBeLeftOut ? [{ min: 0, max: 0 }, ...held] : held;
}

/** Each case is a range for each asset. The list is cut at `most` cases. */
export function casesOf(problem, most = Infinity) {
  const ranges = problem.input.mean.map((_, asset) => rangesOf(problem, asset));
  const cases = [];
  const extend = (chosen, room) => {
    if (room < 0 || cases.length >= most) return;
    if (chosen.length === ranges.length) cases.push(chosen);
    else for (const range of ranges[chosen.length]) extend([...chosen, range], room - Number(isHeld(range)));
  };
  extend([], problem.positions.max ?? Infinity);
  return cases;
}
