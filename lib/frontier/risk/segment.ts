/**
 * Risk along a segment between two corners, whatever the measure. With b the blend, from 0 to 1,
 *
 *     risk = (1 - b)²·start + 2b(1 - b)·cross + b²·end = start + 2h·b + q·b²
 */

export const riskAtBlend = (start: number, cross: number, end: number, b: number): number =>
  (1 - b) * ((1 - b) * start + 2 * b * cross) + b * b * end;

/** The blend at which risk has risen to `wanted`, by the form of the root that does not cancel. */
export function blendForRisk(start: number, cross: number, end: number, wanted: number): number {
  const h = cross - start;
  const q = end - start - 2 * h;
  const rise = wanted - start;
  return rise / (h + Math.sqrt(h * h + q * rise));
}
