/**
 * Follows a critical line in legs, where the KKT system is in factor form and the assets are many.
 *
 * Every rate is then a product with the short vector u, so a corner need not look at all the assets. A leg watches those whose
 * events are nearest, and passes up to 63 corners on them alone. The others are then moved at once. If one of them turns out to
 * have had an event, the leg is cut back to the last corner before it. Whatever is out of the ordinary ends a leg, and is left
 * to the line's own loop. The certificate knows nothing of who was watched.
 */
import { Table } from '../../linalg/table.ts';
import { type ActiveSet, type Direction, FREE, LOWER, UPPER } from '../active-set.ts';
import { type Event, EventFinder } from '../events.ts';
import type { FactorForm } from '../kkt/factor.ts';
import { NEAR_VERTEX } from '../kkt/terms.ts';
import { legWork } from '../kkt/work.ts';
import type { Stretch, Verdict } from '../stretch/stretch.ts';
import { Log } from './log.ts';
import { Lookout } from './lookout.ts';
import { Watchlist } from './watchlist.ts';

/** More events in a row with no move between them are a degenerate corner. */
const MOST_STALLS = 3;
/** Rates that fall below this share of those at the leg's start may be all rounding. */
const LEAST_STEP = 1e-4;

/** The ratio test is quicker the less far it looks, so it first tries this many times the usual length of a move. */
const LOOK_AHEAD = 3;

export const isNearVertex = ({ size, active }: FactorForm) => size - active.length < NEAR_VERTEX;

export interface Course {
  readonly d: Float64Array;
  /** Where t stops. Infinity goes on until nothing changes any more. */
  readonly end: number;
  /** Of several minimisers, keep to one that also minimises tieBreak'x. */
  readonly tieBreak?: Float64Array | undefined;
  /** Called with the moves of a leg. */
  readonly visitStretch?: (stretch: Stretch) => Verdict;
}

export interface Leg {
  /** Where it ended. */
  readonly t: number;
  readonly moves: number;
  readonly isStopped: boolean;
}

/** Only one may be in use at a time. */
export class Walker {
  readonly form: FactorForm;

  private readonly set: ActiveSet;
  private readonly course: Course;
  private readonly lookout: Lookout;
  private readonly watchlist: Watchlist;
  private readonly finder: EventFinder;
  private readonly log: Log;
  /** Where every asset has a variance of its own, the weights are unique, and there is no tie to break. */
  private readonly tieBreak: Float64Array | undefined;
  /** A running mean. */
  private usualLength = 0;
  private readonly row = new Float64Array(Table.COLUMNS);

  constructor(set: ActiveSet, form: FactorForm, course: Course) {
    const { owners, width } = form.expansion.stack;
    this.set = set;
    this.form = form;
    this.course = course;
    const { watched } = set.route;
    const small = form.terms.assetsWithSmallSpecific().length;
    this.tieBreak = small === 0 ? undefined : course.tieBreak;
    this.lookout = new Lookout(set, form);
    this.watchlist = new Watchlist(set, form, Math.min(owners.assets, watched + Math.min(small, watched)));
    this.finder = new EventFinder(this.watchlist, this.tieBreak !== undefined);
    this.log = new Log(this.watchlist, width);
  }

  /** Goes on from t, along the set's direction. Afterwards that direction is out of date. */
  walk(t: number): Leg {
    const { log, watchlist } = this;
    if (!this.lookout.choose(watchlist.assets)) return { t, moves: 0, isStopped: false };
    // This puts the tie-break in the form's columns, from which the watchlist copies its own.
    if (this.tieBreak) this.form.solve(this.tieBreak);
    watchlist.load();
    log.startAt(t);
    this.passCorners();
    let moves = this.lastSoundNode();
    let verdict = this.handOn(moves);
    // An asset that is not watched can also pass a limit and come back, which only the certificate sees.
    while (verdict === 'refused') {
      moves >>= 1;
      this.form.displace(log.displacements[moves]);
      verdict = this.handOn(moves);
    }
    this.bringSetTo(moves);
    return { t: log.t[moves], moves, isStopped: verdict === 'stopped' };
  }

  private handOn(moves: number): Verdict {
    const { visitStretch } = this.course;
    return moves > 0 && visitStretch ? visitStretch(this.stretchTo(moves)) : 'taken';
  }

  private passCorners(): void {
    const { set, form, watchlist, log } = this;
    let stalls = 0;
    while (!log.isFull && stalls <= MOST_STALLS && set.kkt.form === form && !isNearVertex(form)) {
      const event = this.nextEvent();
      if (!event || !this.isOrdinary(event)) break;
      stalls = event.length > 0 ? 0 : stalls + 1;
      if (event.length > 0) {
        log.closeNode();
        log.move(event.length, form.u);
        watchlist.advance(event.length);
      }
      this.take(event);
    }
    log.closeNode();
  }

  /** None if the line ends first, or a tie must be broken. */
  private nextEvent(): Event | undefined {
    const { watchlist, finder, log, course, tieBreak } = this;
    const { direction, second } = watchlist;
    const atStart = this.set.direction;
    const t = log.t[log.last];
    const dualScale = 1 + t * atStart.size;
    this.respond(course.d, direction);
    if (direction.step <= LEAST_STEP * atStart.step) return undefined;
    const left = course.end - t;
    const event =
      finder.first(direction, Math.min(left, LOOK_AHEAD * this.usualLength), dualScale) ??
      finder.first(direction, left, dualScale);
    if (event) this.usualLength += (event.length - this.usualLength) / 4;
    if (!tieBreak || !finder.sawIdle) return event;
    this.respond(tieBreak, second);
    if (finder.tie(direction, second, dualScale)) return undefined;
    this.form.solve(course.d);
    return event;
  }

  private respond(d: Float64Array, out: Direction): void {
    const { valueNoise, dualNoise } = this.set.direction;
    this.watchlist.respond(d, out);
    out.valueNoise = valueNoise;
    out.dualNoise = dualNoise;
  }

  /** Whether the form stays plain after it, and cannot become flat. */
  private isOrdinary({ constraint: slot }: Event): boolean {
    const { watchlist, form } = this;
    if (watchlist.state[slot] === FREE) return true;
    return slot < watchlist.variables ? form.takesPlainly(watchlist.constraints[slot]) : form.bordered.length === 0;
  }

  private take({ constraint: slot, sign }: Event): void {
    const { set, watchlist, log } = this;
    const constraint = watchlist.constraints[slot];
    const from = watchlist.state[slot];
    log.changes.push({ constraint, from, node: log.last });
    if (from === FREE) set.activate(constraint, sign > 0 ? UPPER : LOWER);
    else set.release(constraint);
    watchlist.follow(slot);
  }

  /** The last node before any asset that was not watched had an event. The form is left with the changes up to it. */
  private lastSoundNode(): number {
    const { lookout, log, set } = this;
    const isSound = (node: number) => {
      this.form.displace(log.displacements[node]);
      return lookout.isClear(set.route.slack * (1 + log.t[node] * set.direction.size));
    };
    const isWholeSound = isSound(log.last);
    if (log.last > 0) lookout.measureStray(log.t[log.last] - log.t[0]);
    if (isWholeSound) return log.last;
    let sound = 0;
    for (let unsound = log.last; unsound - sound > 1; ) {
      const middle = (sound + unsound) >> 1;
      if (isSound(middle)) sound = middle;
      else unsound = middle;
    }
    this.form.displace(log.displacements[sound]);
    return sound;
  }

  private stretchTo(last: number): Stretch {
    const { log, watchlist } = this;
    const slots = watchlist.unsteadySlots();
    return {
      nodes: last + 1,
      t: log.t,
      duals: log.rowDuals,
      displacements: log.withoutObjectives,
      lengths: log.lengths,
      steady: this.form.inM(),
      given: slots.map((slot) => watchlist.constraints[slot]),
      valuesOf: (place) => this.rowOf(slots[place], last),
    };
  }

  /** A watched variable at each node, with no dust. */
  private rowOf(slot: number, last: number): Float64Array {
    const { row, set, log } = this;
    log.readValues(slot, row);
    set.removeDust(this.watchlist.constraints[slot], row);
    return row.fill(row[last], last + 1);
  }

  private bringSetTo(node: number): void {
    const { set, log, watchlist } = this;
    const { valueChanges, dualChanges } = this.form;
    set.displace(valueChanges, dualChanges);
    set.work += legWork(set.program, this.form, node, this.course.visitStretch !== undefined);
    // Undoing may replace the form, and so comes after the last use of its vectors.
    for (const { constraint, from, node: at } of log.changes.reverse()) {
      if (at <= node) break;
      if (from === FREE) set.release(constraint);
      else set.activate(constraint, from);
    }
    for (let slot = 0; slot < watchlist.constraints.length; slot++) {
      if (watchlist.isSpare(slot) || watchlist.isSteady(slot)) continue;
      set.value[watchlist.constraints[slot]] = log.values[node][slot];
      set.dual[watchlist.constraints[slot]] = log.duals[node][slot];
    }
  }
}
