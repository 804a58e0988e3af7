/** Letter ratings as numbers: 1 for the worst grade of a scale, 2 for the next, and so on. */
import { type Cell, textOf } from '../source.ts';

export const SCALES = {
  'CCC-AAA': ['CCC', 'B', 'BB', 'BBB', 'A', 'AA', 'AAA'],
  'D-A+': ['D-', 'D', 'D+', 'C-', 'C', 'C+', 'B-', 'B', 'B+', 'A-', 'A', 'A+'],
} as const;

/** A known scale, grades from worst to best, or each grade's number. */
export type Scale = keyof typeof SCALES | readonly string[] | Readonly<Record<string, number>>;

export const gradeOf = (cell: Cell | undefined) => textOf(cell).replace(/[−–]/, '-').toUpperCase();

export function gradesOf(scale: Scale): Map<string, number> {
  const grades = typeof scale === 'string' ? SCALES[scale] : scale;
  if (Array.isArray(grades)) return new Map(grades.map((grade, i) => [gradeOf(grade), i + 1]));
  return new Map(Object.entries(grades as Record<string, number>).map(([grade, value]) => [gradeOf(grade), value]));
}

export const KNOWN_GRADES: ReadonlySet<string> = new Set(Object.values(SCALES).flat());

/** The known scales that have all of these grades. */
export const scalesWith = (grades: readonly string[]) =>
  (Object.keys(SCALES) as (keyof typeof SCALES)[]).filter((name) => grades.every((grade) => gradesOf(name).has(grade)));
