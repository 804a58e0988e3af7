/** A level as its solver leaves it. All that needs no other level is done, so the aggregator never sees a corner's weights. */
import type { LevelPoints } from '../../frontier/surface/points.ts';
import type { LevelView } from '../../report/view.ts';
import type { RowGroups } from '../../tables/row-groups.ts';
import { type Fragment, isStored, type StoredFragment } from './fragments.ts';

export interface EncodedRows extends RowGroups {
  readonly fragment: Fragment;
}

export interface EncodedLevel {
  readonly level: number;
  readonly targetScore: number | null;
  /** The worst of its corners' gaps. */
  readonly gap: number;
  /** Under market impact, how far the return of any point can be below the best. */
  readonly returnBound: number | null;
  readonly cornerCount: number;
  /** Each score, at each corner. */
  readonly cornerScores: readonly Float64Array[];
  /** They cannot be encoded until it is known which of them repeat a point of an earlier level. */
  readonly points: LevelPoints;
  /** Its rows of the tables `corners` and, if the study asks for it, `weights`. */
  readonly corners: EncodedRows;
  readonly weights: EncodedRows | null;
  /** Null where the sweep has no JSON. */
  readonly json: Fragment | null;
  /** Null where the report does not show the level. */
  readonly view: LevelView | null;
}

/** The columns of one point. */
export const POINT_BYTES = 74;

const fragmentsOf = ({ corners, weights, json }: EncodedLevel): Fragment[] =>
  [corners.fragment, weights?.fragment ?? null, json].filter((fragment) => fragment !== null);

export const storedFragmentsOf = (level: EncodedLevel): StoredFragment[] => fragmentsOf(level).filter(isStored);

/** About how many bytes it adds to its chunk. */
export function bytesInChunk(level: EncodedLevel): number {
  const held = fragmentsOf(level).filter((fragment) => fragment instanceof Uint8Array);
  const arrays = [...held, ...level.cornerScores];
  return arrays.reduce((total, { byteLength }) => total + byteLength, POINT_BYTES * level.points.corner.length);
}
