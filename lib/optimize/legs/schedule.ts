/** When a critical line is followed in legs. One that gets nowhere costs a few corners, so the next then waits, longer each time. */
import { Table } from '../../linalg/table.ts';
import type { ActiveSet } from '../active-set.ts';
import { FactorForm } from '../kkt/factor.ts';
import type { Scales } from '../scales.ts';
import { type Course, isNearVertex, type Leg, Walker } from './walker.ts';

/** A leg of fewer moves did not pay. */
const FEW_MOVES = 3;
const LONGEST_WAIT = 64;

/** A watchlist has one tolerance for all its constraints. */
function isEven({ heavy, steepRows, fineness }: Scales): boolean {
  return heavy.length === 0 && steepRows.length === 0 && fineness.every((share) => share === 1);
}

export class Schedule {
  private readonly set: ActiveSet;
  private readonly course: Course;
  private walker: Walker | undefined;
  /** Corners to leave to the line's own loop. Many lines end after a few. */
  private wait: number;
  private nextWait = 1;

  constructor(set: ActiveSet, course: Course) {
    this.set = set;
    this.course = course;
    this.wait = set.kkt.hasLegs && isEven(set.scales) ? FEW_MOVES : Infinity;
  }

  /** Walks a leg from t, if this is a place for one. */
  walk(t: number): Leg | undefined {
    const { set, course } = this;
    const { form } = set.kkt;
    if (this.wait-- > 0 || !(form instanceof FactorForm)) return undefined;
    if (!form.isPlain || isNearVertex(form) || set.direction.step === 0) return undefined;
    if (this.walker?.form !== form) {
      // A tie-break that tells an asset's pieces apart can act on one that is not watched.
      if (course.tieBreak && !form.expansion.stack.owners.share(course.tieBreak)) {
        this.wait = Infinity;
        return undefined;
      }
      this.walker = new Walker(set, form, course);
    }
    const leg = this.walker.walk(t);
    this.nextWait = leg.moves < FEW_MOVES ? Math.min(LONGEST_WAIT, 2 * this.nextWait) : 1;
    this.wait = leg.moves === Table.COLUMNS - 1 ? 0 : this.nextWait;
    return leg;
  }
}
