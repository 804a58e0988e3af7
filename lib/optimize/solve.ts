/** The solver's two entry points. Each returns a result only with a valid certificate, and else says why not. */
import { ActiveSet } from './active-set.ts';
import { BatchBuffer } from './batch/buffer.ts';
import { Certifier } from './certificate.ts';
import { followCriticalLine } from './critical-line.ts';
import { minimise } from './minimise.ts';
import type { Recorder } from './path.ts';
import type { Program } from './program.ts';
import { LargestDuals, restatements, type Statement } from './restate.ts';
import { attemptsFrom, firstSettingsFor, type Settings } from './settings.ts';

export interface Certified<Result> {
  readonly status: 'certified';
  readonly result: Result;
  /** An estimate of the nanoseconds that its moves took, from counts alone. */
  readonly work: number;
}

export type Outcome<Result> = Certified<Result> | { readonly status: 'failed'; readonly reason: string };

export interface Trace<Result> {
  readonly d: Float64Array;
  /** Any feasible point. */
  readonly start: Float64Array;
  /** Ties go to the least tieBreak'x. */
  readonly tieBreak?: Float64Array | undefined;
  /** Each attempt gets a new one. */
  readonly newRecorder: () => Recorder<Result>;
}

/** The minimisers of ½x'Qx + (c + t·d)'x for every t >= 0. */
export function tracePath<Result>(
  program: Program,
  { d, start, tieBreak, newRecorder }: Trace<Result>,
): Outcome<Result> {
  return withFallbacks({ program, start }, d, ({ set, certifier, largestDuals, toGivenDuals }) => {
    const first = minimise(set);
    if (first.status !== 'done') return first.status;
    const recorder = toGivenDuals ? withDuals(toGivenDuals, newRecorder()) : newRecorder();
    const buffer = new BatchBuffer(certifier, (breakpoint) => recorder.add(breakpoint));
    const visit = (t: number) => {
      largestDuals.note(set.rowDuals, t);
      if (!set.kinks) return buffer.add(t, set.cleanX(), set.rowDuals, set.kkt.form.size);
      const breakpoint = submit(set, certifier, t);
      return !certifier.valid || Boolean(breakpoint && recorder.add(breakpoint));
    };
    visit(0);
    const ending = followCriticalLine(set, {
      d: widen(set, d),
      end: Infinity,
      tieBreak: tieBreak && widen(set, tieBreak),
      visit,
      visitBatch: (batch) => buffer.addBatch(batch),
    });
    if (ending.status === 'stopped' || buffer.flush())
      return { result: certifier.valid ? recorder.finish(undefined) : undefined };
    if (ending.status !== 'done') return ending.status;
    largestDuals.note(ending.rowRates, 0);
    const isCut = recorder.add(certifier.finish(ending.rowRates));
    return { result: certifier.valid ? recorder.finish(isCut ? undefined : ending.rowRates) : undefined };
  });
}

/** Hands `recorder` other duals than the line's own. */
function withDuals<Result>(
  convert: (duals: Float64Array) => Float64Array,
  recorder: Recorder<Result>,
): Recorder<Result> {
  return {
    add: (breakpoint) => recorder.add({ ...breakpoint, duals: convert(breakpoint.duals) }),
    finish: (ray) => recorder.finish(ray && convert(ray)),
  };
}

export interface Extras {
  /** Adds t·d'x to the objective. */
  readonly term?: { readonly t: number; readonly d: Float64Array } | undefined;
  readonly tieBreak?: Float64Array | undefined;
}

export interface Minimum {
  readonly x: Float64Array;
  /** The rows' duals. */
  readonly duals: readonly number[];
  /** With scenarios: their penalty's slope in each asset, which goes with those duals. */
  readonly penaltyGradient?: Float64Array | undefined;
  readonly risk: number;
  readonly gap: number;
  /** No feasible point has an objective that is lower by more than this. `gap` is the same as a share of the objective's size. */
  readonly absoluteGap: number;
}

/** The minimiser of ½x'Qx + c'x. */
export function solveProgram(program: Program, start: Float64Array, { term, tieBreak }: Extras = {}): Outcome<Minimum> {
  const { t, d } = term ?? { t: 0, d: new Float64Array(start.length) };
  const linear = program.linear.map((value, j) => value + t * d[j]);
  return withFallbacks({ program, start }, d, ({ set, certifier, largestDuals, toGivenDuals }) => {
    const ending = minimise(set, widen(set, linear, 1), tieBreak && widen(set, tieBreak));
    if (ending.status !== 'done') return ending.status;
    largestDuals.note(set.rowDuals, t);
    submit(set, certifier, t);
    const { x, duals: own, risk, gap } = certifier.finish();
    const duals = toGivenDuals?.(own) ?? own;
    const figures = { risk, gap, absoluteGap: certifier.lastAbsoluteGap };
    return { result: { x: x.slice(), duals: [...duals], penaltyGradient: certifier.penaltyGradient(), ...figures } };
  });
}

/** A linear term over the set's variables, which may end with the scenarios' threshold. */
const widen = ({ kinks }: ActiveSet, term: Float64Array, thresholdCost = 0) =>
  kinks?.widen(term, thresholdCost) ?? term;

/** Hands the set's point to the certifier, which returns the breakpoint before it. */
export function submit(set: ActiveSet, certifier: Pick<Certifier, 'add'>, t: number) {
  const { kinks, rowDuals } = set;
  const x = set.cleanX();
  if (!kinks) return certifier.add(t, x, rowDuals);
  const variables = x.length - Number(kinks.penalty.freeThreshold);
  const claim = { threshold: x[variables], ...kinks.duals(rowDuals, set.kkt.form.active) };
  return certifier.add(t, x.subarray(0, variables), rowDuals.subarray(0, kinks.firstRow), claim);
}

interface Attempt extends Pick<Statement, 'toGivenDuals'> {
  readonly set: ActiveSet;
  readonly certifier: Certifier;
  readonly largestDuals: LargestDuals;
}

/** `search` gives the reason why it found nothing, or what it found. That counts only if the certifier agrees. */
function withFallbacks<Result>(
  given: Statement,
  d: Float64Array,
  search: (attempt: Attempt) => string | { result: Result | undefined },
): Outcome<Result> {
  const { solver, precision = 0, rows } = given.program;
  const attempts = attemptsFrom(firstSettingsFor(d.length), solver);
  const largestDuals = new LargestDuals(rows.length);
  const reasons: string[] = [];

  const tryWith = ({ program, start, toGivenDuals }: Statement, settings: Settings): Certified<Result> | undefined => {
    const rate = settings.ties ? Math.max(settings.rate, precision) : settings.rate;
    const certifier = new Certifier(program, d, settings);
    const set = new ActiveSet(program, start, { ...settings, rate }, [d]);
    const found = search({ set, certifier, largestDuals, toGivenDuals });
    solver?.onAttempt?.(reasons.length, set.counts);
    if (typeof found !== 'string' && certifier.valid)
      return { status: 'certified', result: found.result as Result, work: set.work };
    reasons.push(typeof found === 'string' ? found : `gap ${certifier.worstGap.toExponential(1)}`);
    return undefined;
  };

  for (const settings of attempts) {
    const outcome = tryWith(given, settings);
    if (outcome) return outcome;
  }
  for (const statement of restatements(given, largestDuals.values)) {
    // The first settings pass corners in batches, whose breakpoints cannot be copied.
    for (const settings of attempts.slice(1)) {
      const outcome = tryWith(statement, settings);
      if (outcome) return outcome;
    }
  }
  return { status: 'failed', reason: reasons.slice(0, attempts.length).join(', ') };
}
