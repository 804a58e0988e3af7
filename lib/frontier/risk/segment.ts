/**
 * Risk along a segment between two corners, whatever the measure. With b the blend, from 0 to 1,
 *
 *     risk = (1 - b)²·start + 2b(1 - b)·cross + b²·end = start + 2h·b + q·b²
 */

export const riskAtBlend = (start: number, cross: number, end: number, b: number): number =>
  (1 - b) * ((1 - b) * start + 2 * b * cross) + b * b * end;
